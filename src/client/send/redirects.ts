import { NetworkError } from '../../common/errors.js';
import { authenticate } from '../auth/authenticate.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';
import { unanswered } from '../response/failures.js';
import { harmlessHeader } from '../request/headers.js';
import type { Next } from '../middleware.js';
import { canResend, copyRequest, discard, withSource } from '../request/request-copy.js';
import { parseUrl, withoutParams } from '../request/url.js';

const maxRedirects = 20;
const redirectStatuses = [301, 302, 303, 307, 308];

function anonymous(request: Request, call: Call): Request {
  const headers = [...request.headers].filter(([name]) => harmlessHeader.test(name));
  const url = withoutParams(request.url, (_, value) => call.credentials.has(value));
  return copyRequest(request, { url, headers });
}

/** The request that a redirect asks for, by fetch's rules for the method and body. */
function redirected(request: Request, status: number, location: string, call: Call): Request {
  // A header arrives as Latin-1, and servers put UTF-8 in this one.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  const url = parseUrl(escaped, request.url);
  if (!url) throw unanswered(NetworkError, call, 'redirected to something that is no HTTP URL');
  url.username = url.password = '';
  if (status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST') {
    const headers = [...request.headers].filter(([name]) => !name.startsWith('content-'));
    return copyRequest(request, { url, method: 'GET', headers, body: null });
  }
  if (!canResend(request)) throw unanswered(NetworkError, call, "a stream can't follow a redirect");
  return copyRequest(request, { url });
}

/** Follows redirects itself, because fetch would carry an API key's header to any origin. */
export function followingRedirects(call: Call, send: Next): Next {
  return async (first) => {
    let request = await withSource(first, call.body?.content);
    let trusted = true;
    let isHome = true;
    for (let hops = 0; ; hops++) {
      // Trust once lost stays lost, or a stranger could send the client back with credentials.
      trusted &&= call.trusts(request.url);
      if (!trusted) isHome &&= call.isHome(request.url);
      if (!isHome && (hops > 0 || call.spec.followsLink)) request = anonymous(request, call);
      const response = await (trusted ? authenticate(request, call, send) : send(request));
      const location = redirectStatuses.includes(response.status) && response.headers.get('location');
      call.answeredAt = isBrowser && response.redirected ? response.url : request.url;
      if (!location || isBrowser) return response;
      discard(response);
      if (hops === maxRedirects) throw unanswered(NetworkError, call, `more than ${maxRedirects} redirects`);
      request = redirected(request, response.status, location, call);
    }
  };
}
