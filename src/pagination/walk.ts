import { HttpError } from '../common/http-errors.js';
import { consult, stepFor, type Verdict } from './consult.js';
import type { LoadedPage, PageSource, PageStep } from './page-source.js';
import { tokenFor } from './page-token.js';
import { pageOf, type Page } from './page.js';
import type { Paginator, WirePage } from './paginator.js';
import { Prefetcher } from './prefetch.js';
import { Progress, stalled } from './progress.js';

export interface WalkOptions {
  /** Where to start: a token's request, or a jump. Default: the call's own first page. */
  readonly start?: PageStep | undefined;
  /** `start` is what an earlier page named as its next. */
  readonly isResumed?: boolean;
  /** The number of the page that `start` jumps to. */
  readonly number?: number;
  readonly prefetch?: number;
  /** Where the count says that a page is the last and the paginator goes on, looks ahead before giving it a `next`. */
  readonly checksLastPage?: boolean;
}

function* expected(next: PageStep, paginator: Paginator, wire: WirePage, page: LoadedPage<unknown>) {
  yield next;
  for (const request of paginator.upcoming?.(wire) ?? []) yield stepFor(request, page);
}

/** A page that follows another, or `undefined` where the server refuses it because the list has ended. */
async function following<Item>(
  pages: Prefetcher<Item>,
  paginator: Paginator,
  request: PageStep,
): Promise<LoadedPage<Item> | undefined> {
  try {
    return await pages.take(request);
  } catch (error) {
    if (!(error instanceof HttpError) || !paginator.isEnd) throw error;
    if (paginator.isEnd(error.status, request.state)) return undefined;
    if (error.status === 404) error.message += '. If a 404 follows the last page, set endStatuses: [404]';
    throw error;
  }
}

/** The page count where the paginator gives none. `seen` counts the records since page 1, or is `NaN`. */
function countPages({ number, next, total }: Verdict, length: number, seen: number): number | undefined {
  if (number === undefined || (Number.isNaN(seen) && length === 0)) return undefined;
  if (!next) return length > 0 ? number : number - 1;
  return total !== undefined && total > seen && length > 0
    ? number + Math.ceil((total - seen) / length)
    : undefined;
}

export async function* walk<Item>(
  source: PageSource<Item>,
  { start, isResumed, number: first = 1, prefetch = 0, checksLastPage }: WalkOptions = {},
): AsyncGenerator<Page<Item>, void, undefined> {
  const { paginator, signal } = source;
  const [pages, progress] = [new Prefetcher(source), new Progress()];
  let request = start;
  let counted = isResumed ? undefined : first;
  let seen = NaN;
  progress.repeatsRequest(request);
  try {
    signal?.throwIfAborted();
    let page = await (start && isResumed ? following(pages, paginator, start) : pages.take(start));
    while (page) {
      const wire = { ...page.wire, state: request?.state };
      const { status, headers, url, body } = wire;
      const items = progress.newItems(page);
      const verdict = consult(paginator, wire, page, counted);
      const { number, total } = verdict;
      let { next } = verdict;
      seen = (number === 1 ? 0 : seen) + wire.items.length;
      let pageCount = verdict.pageCount ?? countPages(verdict, wire.items.length, seen);
      // A scroll keeps one cursor for as long as it brings something new.
      const isLoop = next !== undefined && progress.repeatsRequest(next) && items.length === 0;
      if (prefetch > 0) pages.expect(next && !isLoop ? expected(next, paginator, wire, page) : [], prefetch);
      let ahead: Promise<LoadedPage<Item> | undefined> | undefined;
      if (checksLastPage && next && number !== undefined && number === pageCount) {
        ahead = following(pages, paginator, next);
        // A failure waits for its turn.
        if (
          await ahead.then(
            (after) => !after?.items.length,
            () => false,
          )
        )
          next = undefined;
        else pageCount = undefined;
      }
      const token = next && tokenFor({ ...next, url: next.url && page.withoutSecrets(next.url) });
      yield pageOf({
        items,
        total,
        number,
        pageCount,
        response: { status, headers, url },
        next: token,
        body,
      });
      if (isLoop)
        throw stalled(
          page,
          'the next page is one that was already read. If an empty page is the last, say so with hasMore',
        );
      if (!next) return;
      signal?.throwIfAborted();
      [request, counted] = [next, number && number + 1];
      page = await (ahead ?? following(pages, paginator, next));
    }
  } finally {
    pages.expect([], 0);
  }
}
