import { parseUrl } from '../client/request/url.js';
import type { PagePosition, WirePage } from './paginator.js';

/** Where a page stands, by its links. Only the distance from `next` to `last` is used, as servers count from 0 or 1. */
export function positionByLinks(
  page: WirePage,
  counted: number | undefined,
  linkTo: (relation: string) => unknown,
): PagePosition {
  // The call itself named a later page.
  if (counted === undefined || (counted === 1 && (linkTo('prev') ?? linkTo('previous')))) return {};
  const numberIn = (relation: string): number => {
    const link = linkTo(relation);
    const query = typeof link === 'string' ? parseUrl(link, page.url)?.searchParams : undefined;
    return Number(query?.get('page') ?? query?.get('page[number]') ?? NaN);
  };
  const [next, last] = [numberIn('next'), numberIn('last')];
  const isNumbered = (next === counted || next === counted + 1) && Number.isInteger(last) && last >= next;
  return { number: counted, pageCount: isNumbered ? counted + 1 + last - next : undefined };
}
