import { withDefined } from '../common/plain-object.js';
import type { Collection } from '../pagination/collection.js';
import type { Paginator } from '../pagination/paginator.js';
import { fetchPages, type Collector } from './fetch-pages.js';
import { fetchResult } from './fetch-result.js';
import type { Args, NoParams } from './method-types.js';
import type { EndpointOptions } from './options.js';

/** An endpoint with `awaitable`: `await` gives the result of one response, and a loop gives the items of all pages. */
export type AwaitablePaged<Result, Item, Params = NoParams> = (
  ...args: Args<Params>
) => Promise<Result> & Collection<Item>;

/** A promise that is also a collection. Like any call it goes out unasked, unless it is walked at once. */
function promiseWith<Item>(
  call: () => Promise<unknown>,
  pages: Collection<Item>,
): Promise<unknown> & Collection<Item> {
  let settle!: (result: Promise<unknown>) => void;
  const promise = new Promise((resolve) => (settle = resolve));
  const then = promise.then.bind(promise);
  let isSent = false;
  let isWalked = false;
  function sendOnce(): void {
    if (!isSent) settle(call());
    isSent = true;
  }
  function walked(): Collection<Item> {
    // Whoever walks will meet a failure there, so the promise's own is not unhandled.
    if (!isWalked) void then(undefined, () => undefined);
    isWalked = true;
    return pages;
  }
  queueMicrotask(() => isWalked || sendOnce());
  const members: Collection<Item> & Pick<Promise<unknown>, 'then'> & { constructor: unknown } = {
    toArray: (options) => walked().toArray(options),
    first: () => walked().first(),
    page: (number) => walked().page(number),
    pages: (options) => walked().pages(options),
    [Symbol.asyncIterator]: () => walked()[Symbol.asyncIterator](),
    then(onResult, onFailure) {
      sendOnce();
      return then(onResult, onFailure);
    },
    // `await` skips the `then` of a promise whose constructor is `Promise`.
    constructor: undefined,
  };
  return Object.assign(promise, members);
}

/**
 * Adds paging to an endpoint that callers already await. `items` says where a page holds its items and what they
 * are, if that differs from the endpoint's own `unwrap` and `returns`.
 */
export function awaitable(
  paginator: Paginator,
  items: Pick<EndpointOptions, 'unwrap' | 'returns'> = {},
): Paginator {
  const collector: Collector = {
    next: (page) => paginator.next(page),
    collect(invocation) {
      const endpoint = { ...invocation.endpoint, options: withDefined(invocation.endpoint.options, items) };
      return promiseWith(() => fetchResult(invocation), fetchPages({ ...invocation, endpoint }, paginator));
    },
  };
  return collector;
}
