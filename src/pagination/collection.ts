import { rememberResponse } from '../client/response/remembered.js';
import type { PageSource } from './page-source.js';
import { checkCount, walk, type Page, type PagesOptions } from './walk.js';

/** Records over many pages. It sends nothing until it is read, and each reading is a new walk. */
export interface Collection<Item> extends AsyncIterable<Item> {
  /** Every record, or the first `limit`. No page past those is fetched. */
  toArray(options?: { limit?: number | undefined }): Promise<Item[]>;
  first(): Promise<Item | undefined>;
  pages(options?: PagesOptions): AsyncGenerator<Page<Item>, void, undefined>;
}

export function collectionOf<Item>(source: PageSource<Item>): Collection<Item> {
  async function toArray({ limit = Infinity }: { limit?: number | undefined } = {}): Promise<Item[]> {
    checkCount(source.label, 'limit', limit);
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
    async *pages(options) {
      for await (const page of walk(source, options)) {
        rememberResponse(page.items, page.response);
        yield page;
      }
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
