import { rememberResponse } from '../client/response/remembered.js';
import { describe } from '../common/describe.js';
import { ParamError } from '../common/errors.js';
import { pageAt } from './page-at.js';
import type { PageSource } from './page-source.js';
import { requestIn } from './page-token.js';
import type { Page } from './page.js';
import { walk } from './walk.js';

export interface PagesOptions {
  /** The `next` of a page. Give the call the same parameters as it had then. */
  from?: string | null | undefined;
  /** How many pages to load ahead: at most one where a page is known only from the last. Default: 0. */
  prefetch?: number | undefined;
}

/** Records over many pages. It sends nothing until it is read, and each reading is a new walk. */
export interface Collection<Item> extends AsyncIterable<Item> {
  /** Every record, or the first `limit`. No page past those is fetched. */
  toArray(options?: { limit?: number | undefined }): Promise<Item[]>;
  first(): Promise<Item | undefined>;
  /** One page, counted from 1, and empty past the end. It takes one request where the paginator can jump. */
  page(number: number): Promise<Page<Item>>;
  pages(options?: PagesOptions): AsyncGenerator<Page<Item>, void, undefined>;
}

export function collectionOf<Item>(source: PageSource<Item>): Collection<Item> {
  function checkCount(name: string, count: number, least = 0): void {
    if (Number.isInteger(count) && count >= least) return;
    throw new ParamError(
      `${source.label}: ${name} must be ${least} or a larger integer, not ${describe(count)}`,
    );
  }

  async function toArray({ limit = Infinity }: { limit?: number | undefined } = {}): Promise<Item[]> {
    if (limit !== Infinity) checkCount('limit', limit);
    const all: Item[] = [];
    for await (const { items, response } of limit > 0 ? walk(source) : []) {
      for (const item of items.slice(0, limit - all.length)) all.push(item);
      rememberResponse(all, response);
      if (all.length >= limit) break;
    }
    return all;
  }

  return {
    toArray,
    first: async () => (await toArray({ limit: 1 }))[0],
    async page(number) {
      checkCount('the page number', number, 1);
      return pageAt(source, number);
    },
    async *pages({ from, prefetch = 0 } = {}) {
      checkCount('prefetch', prefetch);
      const start = from === undefined || from === null ? undefined : requestIn(from, source.label);
      yield* walk(source, { start, isResumed: start !== undefined, prefetch, checksLastPage: true });
    },
    async *[Symbol.asyncIterator]() {
      for await (const { items } of walk(source)) {
        for (const item of items) {
          source.signal?.throwIfAborted();
          yield item;
        }
      }
    },
  };
}
