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

/** Where a page stands among all pages. What is not known is left out. */
export interface PagePosition {
  /** Counted from 1. */
  readonly number?: number | undefined;
  readonly pageCount?: number | undefined;
}

export interface PlaceOption {
  /** Where the paginator's parameters go. Default: where the endpoint declares them, or else with the payload. */
  in?: 'query' | 'body' | 'header' | undefined;
}

/** A way of paging. It keeps nothing between calls, so one serves many walks at once. */
export interface Paginator extends Readonly<PlaceOption> {
  /** Parameters for the first page, unless the call gives its own. */
  readonly first?: Readonly<Record<string, unknown>> | undefined;
  /** `'GET'` fetches a page's `url` without a body. Default: the endpoint's method and body. */
  readonly method?: 'GET' | undefined;
  /** The page after this one; nothing at the end. */
  next(page: WirePage): PageRequest | null | undefined;
  /** The number of records in all pages. */
  total?(page: WirePage): number | undefined;
  /** The likely pages after this one, in order, for `prefetch`. A wrong guess is dropped. May be endless. */
  upcoming?(page: WirePage): Iterable<PageRequest>;
  /** Where a page stands. `counted` is its number as the walk counts it, unknown after a token. Default: that. */
  position?(page: WirePage, counted: number | undefined): PagePosition;
  /** The request for a page, counted from 1, if it can be made without reading others. `param` reads the call's. */
  jump?(number: number, param: (name: string) => unknown): PageRequest | undefined;
  /** Whether this error status, for a page that `next` asked for with this `state`, means that the list has ended. */
  isEnd?(status: number, state: unknown): boolean;
}
