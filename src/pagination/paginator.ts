import type { ResponseInfo } from '../client/response/reply.js';

/** How to ask for one page. It goes into page tokens, so it holds JSON values only. */
export interface PageRequest {
  /** The page's own URL, which may be relative to the last one. It replaces the path and query. */
  readonly url?: string | undefined;
  /** Parameters under their wire names, which join those of the call. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  /** Anything that the paginator wants to see again, as that page's `state`. */
  readonly state?: unknown;
}

/** A page as it arrived. */
export interface WirePage<Body = unknown> extends ResponseInfo {
  /** The whole parsed body. */
  readonly body: Body;
  /** The items in it, in the API's shape. */
  readonly items: readonly unknown[];
  readonly state: unknown;
  /** The value that a parameter had in the request for this page. */
  param(name: string): unknown;
}

/** A way of paging. It keeps nothing between calls, so one serves many walks at once. */
export interface Paginator {
  /** Parameters for the first page, unless the call gives its own. */
  readonly first?: Readonly<Record<string, unknown>> | undefined;
  /** The page after this one; nothing at the end. */
  next(page: WirePage): PageRequest | null | undefined;
  /** The number of records in all pages. */
  total?(page: WirePage): number | undefined;
  /** The likely pages after this one, in order, for `prefetch`. A wrong guess is dropped. May be endless. */
  upcoming?(page: WirePage): Iterable<PageRequest>;
}
