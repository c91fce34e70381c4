import { PaginationError } from '../common/errors.js';
import { totalIn, valueIn, type PageValue, type TotalOption } from './page-value.js';
import type { Paginator } from './paginator.js';

export interface CursorOptions extends TotalOption {
  /** The parameter that takes the cursor. Default: `'cursor'`. */
  param?: string | undefined;
  /** The cursor for the next page. `'data.-1.id'` is the last item's id. */
  from: PageValue;
  /** Whether there is another page. Default: there is while `from` gives a cursor. */
  hasMore?: PageValue | undefined;
}

/** Sends back a cursor that each page gives, as on Stripe and Slack. */
export function cursor({ param = 'cursor', from, hasMore, total }: CursorOptions): Paginator {
  return {
    next(page) {
      if (hasMore !== undefined) {
        const more = valueIn(page, hasMore);
        if (!more || (typeof more === 'string' && /^(false|0|no)$/i.test(more))) return undefined;
      }
      const value = valueIn(page, from);
      if (value !== undefined && value !== false) return { params: { [param]: value } };
      if (hasMore === undefined) return undefined;
      throw new PaginationError('the page says that there are more, but gives no cursor');
    },
    total: (page) => totalIn(page, total),
  };
}
