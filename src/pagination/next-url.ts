import { describe } from '../common/describe.js';
import { PaginationError } from '../common/errors.js';
import { isObject } from '../common/plain-object.js';
import { totalIn, valueIn, type PageValue, type TotalOption } from './page-value.js';
import type { Paginator } from './paginator.js';

export interface NextUrlOptions extends TotalOption {
  /** The next page's URL, or a link object with `href`. Default: `'next'`. */
  from?: PageValue | undefined;
}

/** Follows a URL in the body, as in Django REST framework and JSON:API. */
export function nextUrl({ from = 'next', total }: NextUrlOptions = {}): Paginator {
  return {
    next(page) {
      const link = valueIn(page, from);
      const url = isObject(link) && 'href' in link ? link.href : link;
      if (!url) return undefined;
      if (typeof url === 'string') return { url };
      throw new PaginationError(`the next page's URL should be text, but is ${describe(url)}`);
    },
    total: (page) => totalIn(page, total),
  };
}
