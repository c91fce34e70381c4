import { readPath } from '../common/plain-object.js';
import { nextUrl } from '../pagination/next-url.js';
import type { TotalOption } from '../pagination/page-value.js';
import type { Paginator, WirePage } from '../pagination/paginator.js';

// The specification leaves the total to each server.
const usualTotals = [
  'total',
  'page.total',
  'stats.total.count',
  'record_count',
  'record-count',
  'recordCount',
  'pagination.count',
  'count',
];

function usualTotal({ body, items }: WirePage): unknown {
  // A count that leaves nothing for the next page counts only this one.
  const least = items.length + (readPath(body, 'links.next') ? 1 : 0);
  return usualTotals
    .map((path) => readPath(body, `meta.${path}`))
    .find((count) => Number.isInteger(count) && Number(count) >= least);
}

/** Follows `links.next`. Without `total`, it looks for one under the usual names in `meta`. */
export function jsonApiPages({ total = usualTotal }: TotalOption = {}): Paginator {
  return nextUrl({ from: 'links.next', total });
}
