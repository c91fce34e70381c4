import type { ResponseInfo } from '../client/response/reply.js';
import { messageOf, PaginationError, ParamError } from '../common/errors.js';
import type { LoadedPage, PageSource } from './page-source.js';
import { requestIn, tokenFor } from './page-token.js';
import type { PageRequest, Paginator, WirePage } from './paginator.js';
import { Prefetcher } from './prefetch.js';
import { Progress, stalled } from './progress.js';

export interface Page<Item> {
  readonly items: Item[];
  /** The number of records in all pages, where the paginator knows it. */
  readonly total: number | undefined;
  readonly response: ResponseInfo;
  /** A token for `pages({ from })`, which holds no credential; `undefined` on the last page. */
  readonly next: string | undefined;
}

export interface PagesOptions {
  /** The `next` of a page. Give the call the same parameters as it had then. */
  from?: string | null | undefined;
  /** How many pages to load ahead: at most one where a page is known only from the last. Default: 0. */
  prefetch?: number | undefined;
}

export function checkCount(label: string, name: string, count: number): void {
  if (count === Infinity && name === 'limit') return;
  if (!Number.isInteger(count) || count < 0)
    throw new ParamError(`${label}: ${name} must be 0 or a larger integer`);
}

const absolute = (request: PageRequest, page: LoadedPage<unknown>): PageRequest =>
  request.url === undefined ? request : { ...request, url: page.resolve(request.url) };

function* expected(next: PageRequest, paginator: Paginator, wire: WirePage, page: LoadedPage<unknown>) {
  yield next;
  for (const request of paginator.upcoming?.(wire) ?? []) yield absolute(request, page);
}

function consult(paginator: Paginator, wire: WirePage, page: LoadedPage<unknown>) {
  try {
    // There is nothing to read in a 204, or behind a status that `throwOn` let through.
    if (wire.status === 204 || wire.status >= 300) return { next: undefined, total: undefined };
    const next = paginator.next(wire);
    return { next: next ? absolute(next, page) : undefined, total: paginator.total?.(wire) };
  } catch (error) {
    const isOurs = error instanceof PaginationError;
    throw stalled(page, messageOf(error), isOurs ? undefined : { cause: error });
  }
}

export async function* walk<Item>(
  source: PageSource<Item>,
  { from, prefetch = 0 }: PagesOptions = {},
): AsyncGenerator<Page<Item>, void, undefined> {
  const { label, paginator, signal } = source;
  checkCount(label, 'prefetch', prefetch);
  let request = from === undefined || from === null ? undefined : requestIn(from, label);
  const [pages, progress] = [new Prefetcher(source), new Progress()];
  progress.repeatsRequest(request);
  try {
    do {
      signal?.throwIfAborted();
      const page = await pages.take(request);
      const wire = { ...page.wire, state: request?.state };
      const items = progress.newItems(page);
      const { next, total } = consult(paginator, wire, page);
      // A scroll keeps one cursor for as long as it brings something new.
      const isLoop = next !== undefined && progress.repeatsRequest(next) && items.length === 0;
      if (prefetch > 0) pages.expect(next && !isLoop ? expected(next, paginator, wire, page) : [], prefetch);
      const response = { status: wire.status, headers: wire.headers, url: wire.url };
      yield { items, total, response, next: next && tokenFor(next) };
      if (isLoop) throw stalled(page, 'the next page is one that was already read');
      request = next;
    } while (request);
  } finally {
    pages.expect([], 0);
  }
}
