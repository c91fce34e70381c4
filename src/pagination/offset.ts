import { askedSize, knownSize, type SizeOptions } from './page-size.js';
import { totalIn, wholeNumber, type TotalOption } from './page-value.js';
import type { Paginator, PlaceOption, WirePage } from './paginator.js';
import { emptyPagesBelieved, tallyAfter } from './tally.js';

export interface OffsetOptions extends TotalOption, SizeOptions, PlaceOption {
  /** Default: `'offset'`. */
  param?: string | undefined;
  /** The offset of the first record. Default: 0. */
  start?: number | undefined;
  /** The error statuses by which the server says that an offset is past the end, such as 416. Default: none. */
  endStatuses?: readonly number[] | undefined;
}

/** Advances by the records that arrived, whatever size was asked for, up to `total` or else an empty page. */
export function offset(options: OffsetOptions = {}): Paginator {
  const { param = 'offset', start = 0, total, size, endStatuses = [] } = options;

  function survey(page: WirePage) {
    const at = wholeNumber(page.param(param), param) ?? start;
    const state = tallyAfter(page, { skipped: 0, total: totalIn(page, total) });
    const [, largest, empty, records] = state;
    const step = page.items.length || largest || 1;
    const next = at + step;
    const end = start + (records ?? (empty > 0 ? 0 : Infinity));
    return { skipped: at - start, records, state, step, next, end: empty < emptyPagesBelieved ? end : 0 };
  }

  return {
    first: { [param]: start },
    in: options.in,
    next(page) {
      const { state, next, end } = survey(page);
      return next < end ? { params: { [param]: next }, state } : undefined;
    },
    total: (page) => totalIn(page, total),
    jump(number, given) {
      const step = askedSize(options, given) ?? (typeof size === 'number' ? size : undefined);
      return step || number === 1 ? { params: { [param]: start + (number - 1) * (step ?? 0) } } : undefined;
    },
    position(page, counted) {
      const { skipped, records, state } = survey(page);
      const { length } = page.items;
      const isLast = length > 0 && skipped + length === records;
      const full =
        knownSize(options, page) ?? (isLast ? askedSize(options, (name) => page.param(name)) : undefined);
      // A walk is counted, since its pages may differ in size. A jump has no state, and must fit the size.
      const walked = page.state === undefined ? undefined : counted;
      const number = walked ?? (skipped === 0 ? 1 : skipped / (full ?? NaN) + 1);
      if (!Number.isInteger(number)) return {};
      const pagesLeft = ((records ?? NaN) - skipped) / (full ?? state[1]);
      return {
        number,
        pageCount: Number.isFinite(pagesLeft) ? number - 1 + Math.ceil(pagesLeft) : undefined,
      };
    },
    isEnd: (status) => endStatuses.includes(status),
    *upcoming(page) {
      const { step, next, end } = survey(page);
      for (let at = next; at < end; at += step) yield { params: { [param]: at } };
    },
  };
}
