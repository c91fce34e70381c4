import { totalIn, valueIn, wholeNumber, type PageValue, type TotalOption } from './page-value.js';
import type { Paginator, WirePage } from './paginator.js';
import { emptyPagesBelieved, tallyAfter } from './tally.js';

export interface PageNumberOptions extends TotalOption {
  /** Default: `'page'`. */
  param?: string | undefined;
  /** The number of the first page. Default: 1. */
  start?: number | undefined;
  /** The number of pages. */
  totalPages?: PageValue | undefined;
}

/** Counts pages up to `totalPages` or `total`; without either, up to an empty page. A short page ends nothing. */
export function pageNumber({
  param = 'page',
  start = 1,
  total,
  totalPages,
}: PageNumberOptions = {}): Paginator {
  function survey(page: WirePage) {
    const number = wholeNumber(page.param(param), param) ?? start;
    const state = tallyAfter(page, {
      skipped: (number - start) * page.items.length,
      total: totalIn(page, total),
      pages: wholeNumber(valueIn(page, totalPages), 'totalPages'),
    });
    const [seen, largest, empty, records, stated] = state;
    // No page is larger than the server's size, so this is never too few.
    const likely = stated ?? (records === null ? Infinity : Math.ceil(records / (largest || 1)));
    const isWithin = number - start + 1 < likely;
    const hasMore =
      stated !== null
        ? isWithin
        : empty === 0
          ? seen < (records ?? Infinity)
          : records !== null && seen < records && isWithin && empty < emptyPagesBelieved;
    return { number, state, hasMore, last: start + likely - 1 };
  }
  return {
    first: { [param]: start },
    next(page) {
      const { number, state, hasMore } = survey(page);
      return hasMore ? { params: { [param]: number + 1 }, state } : undefined;
    },
    total: (page) => totalIn(page, total),
    *upcoming(page) {
      const { number, last } = survey(page);
      for (let next = number + 1; next <= last; next++) yield { params: { [param]: next } };
    },
  };
}
