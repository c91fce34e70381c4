import { asBuiltIn } from '../client/auth/credential.js';
import type { Middleware } from '../client/middleware.js';
import { setHeader } from '../client/request/headers.js';
import { copyRequest } from '../client/request/request-copy.js';
import { DefinitionError } from '../common/errors.js';
import { percentDecoded } from '../common/percent-decoded.js';

/** What Kyrie uses of tough-cookie's `CookieJar`. It imports nothing, so `kyrie/node` loads without that package. */
export interface CookieJarLike {
  getCookieString(url: string): Promise<string | undefined>;
  setCookie(cookie: string, url: string, options: { ignoreError: boolean }): Promise<unknown>;
}

export interface CookiesOptions {
  /** Repeats a cookie's value in a header of each write, as Django and Laravel ask. Default: off. */
  csrf?: { cookie: string; header: string } | undefined;
}

const safeMethods = ['GET', 'HEAD', 'OPTIONS', 'TRACE'];

const pairsIn = (header: string | null | undefined): string[] => header?.split(/;\s*/).filter(Boolean) ?? [];
const nameOf = (pair: string): string => pair.slice(0, Math.max(0, pair.indexOf('='))).trim();
const valueOf = (pair: string): string =>
  pair
    .slice(pair.indexOf('=') + 1)
    .trim()
    .replace(/^"(.*)"$/, '$1');

function checkArguments(jar: Partial<CookieJarLike> | undefined, { csrf }: CookiesOptions): void {
  if (typeof jar?.getCookieString !== 'function' || typeof jar.setCookie !== 'function') {
    throw new DefinitionError('cookies takes a CookieJar from the package tough-cookie');
  }
  if (csrf && !(csrf.cookie && csrf.header)) {
    throw new DefinitionError("csrf takes two names, as in { cookie: 'csrftoken', header: 'X-CSRFToken' }");
  }
}

/** An `auth` that keeps a session: it sends the jar's cookies, and stores those of every response and redirect. */
export function cookies(jar: CookieJarLike, options: CookiesOptions = {}): Middleware {
  checkArguments(jar, options);
  const { csrf } = options;
  return asBuiltIn(undefined, async (request, next, context) => {
    const { url, method } = request;
    const headers = new Headers(request.headers);
    // A cookie that the call or another `auth` gives wins over the jar's of that name.
    const given = pairsIn(headers.get('cookie'));
    const givenNames = given.map(nameOf);
    const stored = pairsIn(await jar.getCookieString(url));
    const pairs = [...given, ...stored.filter((pair) => !givenNames.includes(nameOf(pair)))];
    if (pairs.length > 0) setHeader(headers, 'cookie', pairs.join('; '));

    const csrfPair = csrf && pairs.find((pair) => nameOf(pair) === csrf.cookie);
    if (csrfPair && !safeMethods.includes(method) && !headers.has(csrf.header)) {
      const token = percentDecoded(valueOf(csrfPair));
      context.addSecret(token);
      setHeader(headers, csrf.header, token);
      // Over HTTPS, Django also asks where a write comes from: in `Referer`, or from version 4 in `Origin`.
      if (!headers.has('origin') && !headers.has('referer')) {
        const { origin } = new URL(url);
        headers.set('origin', origin);
        headers.set('referer', `${origin}/`);
      }
    }

    const response = await next(copyRequest(request, { headers }));
    for (const cookie of response.headers.getSetCookie()) {
      // A new session's id is a secret from here on, even if the response repeats it in its body.
      const value = valueOf(cookie.split(';', 1)[0] ?? '');
      if (value.length >= 8) context.addSecret(value);
      // As in a browser, a cookie that is malformed or for another domain is dropped.
      await jar.setCookie(cookie, url, { ignoreError: true });
    }
    return response;
  });
}
