import { messageOf, PaginationError } from '../common/errors.js';
import type { LoadedPage, PageStep } from './page-source.js';
import type { PagePosition, PageRequest, Paginator, WirePage } from './paginator.js';
import { stalled } from './progress.js';

/** What a paginator makes of a page. */
export interface Verdict extends PagePosition {
  readonly next?: PageStep | undefined;
  readonly total?: number | undefined;
}

/** Only the client says whether a link is trusted, so nothing else of a paginator's request is taken over. */
export function stepFor({ url, params, state }: PageRequest, page: LoadedPage<unknown>): PageStep {
  return { params, state, ...(url !== undefined && page.resolve(url)) };
}

export function consult(
  paginator: Paginator,
  wire: WirePage,
  page: LoadedPage<unknown>,
  counted: number | undefined,
): Verdict {
  // There is nothing to read in a 204, or behind a status that `throwOn` let through.
  if (wire.status === 204 || wire.status >= 300) return { number: counted };
  try {
    const next = paginator.next(wire);
    const { number, pageCount }: PagePosition = paginator.position?.(wire, counted) ?? { number: counted };
    return {
      next: next ? stepFor(next, page) : undefined,
      total: paginator.total?.(wire),
      number,
      pageCount,
    };
  } catch (error) {
    const isOurs = error instanceof PaginationError;
    throw stalled(page, messageOf(error), isOurs ? undefined : { cause: error });
  }
}
