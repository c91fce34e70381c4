import { HttpHeaders, HttpRequest } from '@angular/common/http';
import type { SendContext } from '../client/transport/adapter.js';
import { isBrowser } from '../client/environment.js';
import { sourceOf } from '../client/request/request-copy.js';

export interface TransferCacheOptions {
  /** The response headers that go into the page. Default: `Content-Type`, `ETag` and the usual paging headers. */
  includeHeaders?: string[] | undefined;
  /** Request headers that don't change the response, and may differ between server and browser. Default: none. */
  ignoreHeaders?: string[] | undefined;
}

export interface RequestRules {
  readonly transferCache: boolean | TransferCacheOptions | undefined;
  /** Set where the application names its API by a relative URL, which is what its interceptors look for. */
  readonly pageOrigin: string | undefined;
}

// Hydration drops every header that isn't named, and a list would then seem to end at its first page.
const usualHeaders = [
  ...['content-type', 'etag', 'link', 'content-range', 'x-total', 'x-total-count', 'x-total-pages'],
  ...['x-page', 'x-per-page', 'x-next-page', 'x-next-cursor'],
];

function urlFor({ url }: Request, pageOrigin: string | undefined): string {
  const path = pageOrigin && url.startsWith(`${pageOrigin}/`) ? url.slice(pageOrigin.length) : url;
  // Two slashes would name a host.
  return path.startsWith('//') ? url : path;
}

/** Interceptors and tests expect JSON as data. It stays text unless Angular will write the very same bytes. */
function dataOrText(text: string): unknown {
  try {
    const data: unknown = JSON.parse(text);
    return typeof data === 'object' && data !== null && JSON.stringify(data) === text ? data : text;
  } catch {
    return text;
  }
}

async function bodyOf(request: Request): Promise<unknown> {
  const source = sourceOf(request);
  const isJson = /^[^;]*json/i.test(request.headers.get('content-type') ?? '');
  if (typeof source === 'string') return isJson ? dataOrText(source) : source;
  if (source instanceof Blob && !isJson) return source;
  // `HttpClient` sends no stream, and a middleware's request is known only as one.
  const blob = await request.blob();
  if (blob.size === 0) return null;
  const data = isJson ? dataOrText(await blob.text()) : undefined;
  const isExact = typeof data === 'object' && new Blob([JSON.stringify(data)]).size === blob.size;
  return isExact ? data : blob;
}

/** Only what differs from fetch's defaults, since the XHR backend warns of each option that it is given. */
function fetchOptions({ credentials, cache, mode, keepalive }: Request) {
  return {
    ...(credentials === 'include' && { withCredentials: true }),
    ...(credentials === 'omit' && { credentials }),
    ...(cache !== 'default' && { cache }),
    ...(mode !== 'cors' && { mode }),
    ...(keepalive && { keepalive }),
    ...(!isBrowser && { redirect: 'manual' as const }),
  };
}

const wantsBytes = ({ returns }: SendContext): boolean => returns === 'blob' || returns === 'stream';

/** `undefined` leaves it to the application's own settings. */
function cacheOption(method: string, context: SendContext, { transferCache = {} }: RequestRules) {
  // Angular stores a blob as an empty one, and a HEAD's response without the headers that it was sent for.
  if (transferCache === false || wantsBytes(context) || method === 'HEAD') return false;
  // Angular keeps an `Authorization` header's response out of the page, but knows nothing of an API key.
  if (transferCache !== true && context.hasCredentials) return false;
  // On a POST, any value but `false` would turn caching on.
  if (method === 'POST') return undefined;
  return transferCache === true || { includeHeaders: transferCache.includeHeaders ?? usualHeaders };
}

export async function toHttpRequest(
  request: Request,
  context: SendContext,
  rules: RequestRules,
): Promise<HttpRequest<unknown>> {
  return new HttpRequest(request.method, urlFor(request, rules.pageOrigin), await bodyOf(request), {
    ...fetchOptions(request),
    transferCache: cacheOption(request.method, context, rules),
    headers: new HttpHeaders(Object.fromEntries(request.headers)),
    // Angular's own JSON parser would round large integers.
    responseType: wantsBytes(context) ? 'blob' : 'text',
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- its successors are missing before Angular 22
    reportProgress: Boolean(context.onUploadProgress ?? context.onDownloadProgress),
  });
}
