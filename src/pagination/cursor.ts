import { PaginationError } from '../common/errors.js';
import { stringifyJson } from '../common/json.js';
import { rawValueIn, totalIn, valueIn, type PageValue, type TotalOption } from './page-value.js';
import type { Paginator, PlaceOption, WirePage } from './paginator.js';

export interface CursorOptions extends TotalOption, PlaceOption {
  /** The parameter that takes the cursor. Default: `'cursor'`. */
  param?: string | undefined;
  /** The cursor for the next page. `'data.-1.id'` is the last item's id. */
  from: PageValue;
  /** Whether there is another page. Default: there is while `from` gives a cursor. */
  hasMore?: PageValue | undefined;
  /**
   * The parameter and cursor for the page before. A call that gives this parameter walks backwards.
   * Default: `ending_before` and the first item, where `starting_after` takes the last.
   */
  backward?: { param: string; from: PageValue } | undefined;
}

function usualBackward({ param, from }: CursorOptions): CursorOptions['backward'] {
  if (param !== 'starting_after' || typeof from !== 'string' || !from.includes('-1.')) return undefined;
  return { param: 'ending_before', from: from.replace('-1.', '0.') };
}

/** Sends back a cursor that each page gives, as on Stripe and Slack. */
export function cursor(options: CursorOptions): Paginator {
  const { param = 'cursor', from, hasMore, total, backward = usualBackward(options) } = options;
  const has = (page: WirePage, name: string): boolean => (page.param(name) ?? '') !== '';
  const directionOf = (page: WirePage) =>
    backward && has(page, backward.param) && !has(page, param) ? backward : { param, from };
  return {
    in: options.in,
    next(page) {
      const more = hasMore === undefined ? true : rawValueIn(page, hasMore);
      if (more !== undefined && (!more || (typeof more === 'string' && /^(false|0|no)$/i.test(more))))
        return undefined;
      const direction = directionOf(page);
      const value = valueIn(page, direction.from);
      if (value === undefined || value === false) {
        if (hasMore === undefined || !more) return undefined;
        throw new PaginationError('the page says that there are more, but gives no cursor');
      }
      if (more) return { params: { [direction.param]: value } };
      throw new PaginationError(
        `the page has a cursor, but nothing at hasMore: ${stringifyJson(hasMore)}. ` +
          'Correct it, or give a function if the server leaves out false',
      );
    },
    total: (page) => totalIn(page, total),
    position: (page, counted) =>
      counted === 1 && has(page, directionOf(page).param) ? {} : { number: counted },
  };
}
