import { totalIn, wholeNumber, type TotalOption } from './page-value.js';
import type { Paginator, WirePage } from './paginator.js';
import { mostEmptyPages, tallyAfter } from './tally.js';

export interface OffsetOptions extends TotalOption {
  /** Default: `'offset'`. */
  param?: string | undefined;
}

/** Advances by the records that arrived, whatever size was asked for, up to `total` or else an empty page. */
export function offset({ param = 'offset', total }: OffsetOptions = {}): Paginator {
  function survey(page: WirePage) {
    const state = tallyAfter(page);
    const [, largest, empty] = state;
    const step = page.items.length || largest || 1;
    const next = (wholeNumber(page.param(param), param) ?? 0) + step;
    const end = totalIn(page, total) ?? (empty > 0 ? 0 : Infinity);
    return { state, step, next, end: empty < mostEmptyPages ? end : 0 };
  }
  return {
    first: { [param]: 0 },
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
