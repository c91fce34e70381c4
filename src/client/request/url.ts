import { DefinitionError, ParamError } from '../../common/errors.js';
import { percentDecoded } from '../../common/percent-decoded.js';
import { pageUrl } from '../environment.js';

export const isAbsolute = (path: string): boolean => /^https?:\/\//i.test(path);

/** An HTTP URL, or `undefined`. The parser's own error would quote the text, credentials and all. */
export function parseUrl(text: string | URL, base: string | URL | undefined = pageUrl()): URL | undefined {
  try {
    const url = new URL(text, base);
    return isAbsolute(url.href) ? url : undefined;
  } catch {
    return undefined;
  }
}

export function parseOptionUrl(text: string | URL, option: string): URL {
  const url = parseUrl(text);
  if (!url) throw new DefinitionError(`${option} must be a whole URL that starts with http:// or https://`);
  return url;
}

/** Appends a path to the base URL's path, and keeps the base URL's query. */
export function resolveUrl(path: string, base: URL | undefined): URL {
  const appends = base && !isAbsolute(path);
  const joined = () => `${base?.pathname.replace(/\/+$/, '') ?? ''}/${path.replace(/^\/+/, '')}`;
  const url = appends
    ? parseUrl(base.origin + (/^(\?|$)/.test(path) ? base.pathname + path : joined()))
    : parseUrl(path);
  if (!url) {
    throw new ParamError(
      isAbsolute(path) ? 'The URL is malformed' : 'The path is relative, and the client has no baseUrl',
    );
  }
  if (appends && base.search) url.search = mergeSearch(base.search, url.search);
  return url;
}

const pairsOf = (search: string): string[] => search.replace(/^\?/, '').split('&').filter(Boolean);
const decoded = (text = ''): string => percentDecoded(text.replaceAll('+', ' '));
const keyOf = (pair: string): string => decoded(pair.split('=', 1)[0]);

// These work on the text, because `URLSearchParams` would spell the other parameters anew.

/** Both queries; a key in `added` replaces the same key in `search`. */
export function mergeSearch(search: string, added: string): string {
  const replaced = new Set(pairsOf(added).map(keyOf));
  return [...pairsOf(search).filter((pair) => !replaced.has(keyOf(pair))), ...pairsOf(added)].join('&');
}

/** The URL without the query parameters that `isDropped` picks. */
export function withoutParams(href: string, isDropped: (key: string, value: string) => boolean): URL {
  const url = new URL(href);
  const pairs = pairsOf(url.search);
  const kept = pairs.filter((pair) => {
    const value = pair.slice(pair.indexOf('=') + 1);
    // Servers differ on whether a plus sign is a space.
    return ![decoded(value), percentDecoded(value)].some((text) => isDropped(keyOf(pair), text));
  });
  if (kept.length < pairs.length) url.search = kept.join('&');
  return url;
}
