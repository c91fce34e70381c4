import { askedSize, knownSize, type SizeOptions } from './page-size.js';
import { totalIn, valueIn, wholeNumber, type PageValue, type TotalOption } from './page-value.js';
import type { Paginator, PlaceOption, WirePage } from './paginator.js';
import { emptyPagesBelieved, mayFollowLastPage, tallyAfter } from './tally.js';

export interface PageNumberOptions extends TotalOption, SizeOptions, PlaceOption {
  /** Default: `'page'`. */
  param?: string | undefined;
  /** The number of the first page. Default: 1. */
  start?: number | undefined;
  /** The number of pages. */
  totalPages?: PageValue | undefined;
  /** The error statuses by which the server says that a page is past the last, such as 404. Default: none. */
  endStatuses?: readonly number[] | undefined;
}

/**
 * The size of a full page, seen from one page in the middle. Page 5 with 7 of 47 records is either the last of
 * pages of 10, or one of seven pages of 7: then only the size that was asked for can tell.
 */
function inferredSize(
  page: WirePage,
  before: number,
  total: number,
  options: SizeOptions,
): number | undefined {
  const { length } = page.items;
  const sizeIfLast = (total - length) / before;
  if (length > 0 && (!Number.isInteger(sizeIfLast) || sizeIfLast <= length)) return length;
  return length > 0 && sizeIfLast === askedSize(options, (name) => page.param(name)) ? sizeIfLast : undefined;
}

/** Counts pages up to `totalPages` or `total`; without either, up to an empty page. A short page ends nothing. */
export function pageNumber(options: PageNumberOptions = {}): Paginator {
  const { param = 'page', start = 1, total, totalPages, endStatuses = [] } = options;

  function survey(page: WirePage) {
    const before = (wholeNumber(page.param(param), param) ?? start) - start;
    const size = knownSize(options, page);
    const state = tallyAfter(page, {
      skipped: before * (size ?? page.items.length),
      total: totalIn(page, total),
      pages: wholeNumber(valueIn(page, totalPages), 'totalPages'),
    });
    const [seen, largest, empty, records, stated] = state;
    // No page is larger than the server's size, so this is never too few.
    const mostPages = stated ?? (records === null ? Infinity : Math.ceil(records / (size ?? (largest || 1))));
    const isSizeGuessed = before > 0 && page.state === undefined && !size;
    const isWithin = before + 1 < mostPages;
    const crossesEmptyPage =
      records !== null &&
      isWithin &&
      empty < emptyPagesBelieved &&
      !isSizeGuessed &&
      !mayFollowLastPage(page.state);
    const hasMore =
      stated === null ? seen < (records ?? Infinity) && (empty === 0 || crossesEmptyPage) : isWithin;
    let pageCount = stated ?? undefined;
    if (stated === null && records !== null) {
      const full = isSizeGuessed ? inferredSize(page, before, records, options) : (size ?? largest);
      if (full) pageCount = Math.ceil(records / full);
      if (isSizeGuessed) state[5] = 1;
    }
    return { number: before + 1, state, hasMore, mostPages, pageCount };
  }

  const jump = (number: number) => ({ params: { [param]: start + number - 1 } });
  return {
    first: { [param]: start },
    in: options.in,
    jump,
    next(page) {
      const { number, state, hasMore } = survey(page);
      return hasMore ? { ...jump(number + 1), state } : undefined;
    },
    total: (page) => totalIn(page, total),
    position: survey,
    isEnd: (status, state) => endStatuses.includes(status) || (status === 404 && mayFollowLastPage(state)),
    *upcoming(page) {
      const { number, mostPages } = survey(page);
      for (let next = number + 1; next <= mostPages; next++) yield jump(next);
    },
  };
}
