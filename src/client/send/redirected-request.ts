import { isSameOrigin } from '../auth/trust.js';
import type { Call } from '../call.js';
import { canResend, copyRequest } from '../request/request-copy.js';
import { parseUrl } from '../request/url.js';
import { finalFailure } from '../response/failures.js';

const maxRedirects = 20;

export interface Hop {
  readonly status: number;
  readonly location: string;
  /** The redirects that were followed before this one. */
  readonly count: number;
  /** The request's headers as they were before `auth`, which adds its own for each URL. */
  readonly headers: Iterable<[string, string]>;
}

/** The request that a redirect asks for, by fetch's rules for the method and body. */
export function redirectedRequest(
  request: Request,
  { status, location, count, ...hop }: Hop,
  call: Call,
): Request {
  if (count === maxRedirects) throw finalFailure(call, `more than ${maxRedirects} redirects`);
  // A header arrives as Latin-1, and servers put UTF-8 in this one.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  const url = parseUrl(escaped, request.url);
  if (!url) throw finalFailure(call, 'redirected to something that is no HTTP URL');
  url.username = url.password = '';
  // User info belongs to one origin, however many the client trusts.
  const userInfo = isSameOrigin(request.url, url.href) ? undefined : call.request.userInfoHeader;
  const headers = [...hop.headers].filter(([name, value]) => name !== 'authorization' || value !== userInfo);
  const { method } = request;
  if (status === 303 ? method !== 'GET' && method !== 'HEAD' : status < 303 && method === 'POST') {
    // A write's conditions were about the version that it has just replaced.
    const ofWrite = /^(content-|if-)/;
    return copyRequest(request, {
      url,
      method: 'GET',
      headers: headers.filter(([name]) => !ofWrite.test(name)),
      body: null,
    });
  }
  if (!canResend(request)) throw finalFailure(call, "a stream can't follow a redirect");
  return copyRequest(request, { url, headers });
}
