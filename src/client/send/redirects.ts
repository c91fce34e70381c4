import { redirectedRequest } from '#redirected-request';
import type { Attempt } from '../attempt.js';
import { anonymous } from '../auth/anonymous.js';
import { authenticate } from '../auth/authenticate.js';
import { trustAt } from '../auth/trust.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';
import type { MiddlewareContext, Next } from '../middleware.js';
import { discard, withSource } from '../request/request-copy.js';
import { finalFailure } from '../response/failures.js';
import { locationOf } from '../response/location.js';

/**
 * Sends a request, and those that its redirects ask for, each with the credentials that it may have. Outside
 * browsers this is not left to fetch, which would carry an API key's header to any origin.
 */
export async function followRedirects(
  first: Request,
  call: Call,
  attempt: Attempt,
  context: MiddlewareContext,
  send: Next,
): Promise<Response> {
  const { chain, body, auth } = call.request;
  let request = await withSource(first, body?.content);
  let { before } = chain;
  attempt.redirects = [];
  for (let count = 0; ; count++) {
    const trust = trustAt(request.url, chain, before);
    if (trust === 'none') request = anonymous(request, call);
    const { url } = request;
    before = attempt.step = { url, trust };
    const hasAuth = trust === 'full' && auth.length > 0;
    const headers = hasAuth ? [...request.headers] : request.headers;
    const response = await (hasAuth ? authenticate(request, call, context, send) : send(request));
    const { status } = response;
    if (response.redirected) {
      // The runtime has followed them itself, and shows only where they ended.
      before = attempt.step = { url: response.url, trust: trustAt(response.url, chain, before) };
      attempt.redirects = [...attempt.redirects, { status: undefined, from: url, to: response.url }];
    }
    const location = locationOf(response);
    if (!location || isBrowser) return response;
    discard(response);
    request = redirectedRequest(request, {
      status,
      location,
      count,
      headers,
      // User info belongs to one origin, however many the client trusts.
      isForOneOrigin: (name, value) => name === 'authorization' && value === call.request.userInfoHeader,
      fail: (reason) => finalFailure(call, reason),
    });
    attempt.redirects = [...attempt.redirects, { status, from: url, to: request.url }];
  }
}
