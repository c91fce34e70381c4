import type { Attempt } from '../attempt.js';
import { isOriginalOrigin, isTrusted } from '../auth/trust.js';
import { authenticate } from '../auth/authenticate.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';
import { finalFailure } from '../response/failures.js';
import { harmlessHeader } from '../request/headers.js';
import type { MiddlewareContext, Next } from '../middleware.js';
import { canResend, copyRequest, discard, withSource } from '../request/request-copy.js';
import { parseUrl, withoutParams } from '../request/url.js';

const maxRedirects = 20;
const redirectStatuses = [301, 302, 303, 307, 308];

function anonymous(request: Request, call: Call): Request {
  const headers = [...request.headers].filter(([name]) => harmlessHeader.test(name));
  const url = withoutParams(request.url, (_, value) => call.secrets.values.has(value));
  return copyRequest(request, { url, headers });
}

/** The request that a redirect asks for, by fetch's rules for the method and body. */
function redirected(request: Request, status: number, location: string, call: Call): Request {
  // A header arrives as Latin-1, and servers put UTF-8 in this one.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  const url = parseUrl(escaped, request.url);
  if (!url) throw finalFailure(call, 'redirected to something that is no HTTP URL');
  url.username = url.password = '';
  if (status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST') {
    const headers = [...request.headers].filter(([name]) => !name.startsWith('content-'));
    return copyRequest(request, { url, method: 'GET', headers, body: null });
  }
  if (!canResend(request)) throw finalFailure(call, "a stream can't follow a redirect");
  return copyRequest(request, { url });
}

/** Follows redirects itself, because fetch would carry an API key's header to any origin. */
export async function followRedirects(
  first: Request,
  call: Call,
  attempt: Attempt,
  context: MiddlewareContext,
  send: Next,
): Promise<Response> {
  let request = await withSource(first, call.request.body?.content);
  let trusted = true;
  let isHome = true;
  attempt.redirects = [];
  for (let hops = 0; ; hops++) {
    // Trust once lost stays lost, or a stranger could send the client back with credentials.
    attempt.isTrusted = trusted &&= isTrusted(call.request.trustedOrigins, request.url);
    if (!trusted) isHome &&= isOriginalOrigin(call, request.url);
    attempt.isAnonymous = !isHome;
    if (!isHome && (hops > 0 || call.spec.followsLink)) request = anonymous(request, call);
    const response = await (trusted ? authenticate(request, call, context, send) : send(request));
    const location = redirectStatuses.includes(response.status) && response.headers.get('location');
    const from = request.url;
    attempt.answeredAt = isBrowser && response.redirected ? response.url : from;
    if (response.redirected)
      attempt.redirects = [...attempt.redirects, { status: undefined, from, to: response.url }];
    if (!location || isBrowser) return response;
    discard(response);
    if (hops === maxRedirects) throw finalFailure(call, `more than ${maxRedirects} redirects`);
    request = redirected(request, response.status, location, call);
    attempt.redirects = [...attempt.redirects, { status: response.status, from, to: request.url }];
  }
}
