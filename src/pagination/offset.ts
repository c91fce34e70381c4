import { totalIn, wholeNumber, type TotalOption } from './page-value.js';
import type { Paginator, WirePage } from './paginator.js';
import { emptyPagesBelieved, tallyAfter } from './tally.js';

export interface OffsetOptions extends TotalOption {
  /** Default: `'offset'`. */
  param?: string | undefined;
  /** The offset of the first record. Default: 0. */
  start?: number | undefined;
}

/** Advances by the records that arrived, whatever size was asked for, up to `total` or else an empty page. */
export function offset({ param = 'offset', start = 0, total }: OffsetOptions = {}): Paginator {
  function survey(page: WirePage) {
    const at = wholeNumber(page.param(param), param) ?? start;
    const state = tallyAfter(page, { skipped: 0, total: totalIn(page, total) });
    const [, largest, empty, records] = state;
    const step = page.items.length || largest || 1;
    const next = at + step;
    const end = start + (records ?? (empty > 0 ? 0 : Infinity));
    return { state, step, next, end: empty < emptyPagesBelieved ? end : 0 };
  }
  return {
    first: { [param]: start },
    next(page) {
      const { state, next, end } = survey(page);
      return next < end ? { params: { [param]: next }, state } : undefined;
    },
    total: (page) => totalIn(page, total),
    *upcoming(page) {
      const { step, next, end } = survey(page);
      for (let at = next; at < end; at += step) yield { params: { [param]: at } };
    },
  };
}
