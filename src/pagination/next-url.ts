import { describe } from '../common/describe.js';
import { PaginationError } from '../common/errors.js';
import { isObject } from '../common/plain-object.js';
import { positionByLinks } from './link-position.js';
import { totalIn, valueIn, type PageValue, type TotalOption } from './page-value.js';
import type { Paginator, WirePage } from './paginator.js';

export interface NextUrlOptions extends TotalOption {
  /** The next page's URL, or a link object with `href`. Default: `'next'`. */
  from?: PageValue | undefined;
  /** `'GET'` fetches the URL without a body. Default: the endpoint's method and body. */
  method?: 'GET' | undefined;
}

function urlIn(page: WirePage, source: PageValue): unknown {
  const link = valueIn(page, source);
  return isObject(link) && 'href' in link ? link.href : link;
}

/** Follows a URL in the body, as in Django REST framework and JSON:API. */
export function nextUrl({ from = 'next', total, method }: NextUrlOptions = {}): Paginator {
  // The other links lie beside the next one: `links.prev` beside `links.next`.
  const linkTo = (page: WirePage, relation: string): unknown =>
    typeof from === 'string' && from.includes('next')
      ? urlIn(page, from.replace('next', relation))
      : undefined;
  return {
    method,
    next(page) {
      const url = urlIn(page, from);
      if (!url) return undefined;
      if (typeof url === 'string') return { url };
      throw new PaginationError(`the next page's URL should be text, but is ${describe(url)}`);
    },
    total: (page) => totalIn(page, total),
    position: (page, counted) => positionByLinks(page, counted, (relation) => linkTo(page, relation)),
  };
}
