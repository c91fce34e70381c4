import { isList } from '../common/plain-object.js';
import type { WirePage } from './paginator.js';

/** What a numbered walk has met so far. Page tokens hold it, so its order is fixed. */
export type Tally = [
  records: number,
  largestPage: number,
  emptyPagesInARow: number,
  total: number | null,
  pages: number | null,
  /** Set after the first page of a walk that starts further on, if the size of the skipped pages was a guess. */
  mayBeLast?: 1,
];

/** A total may count records that the server never gives, so it is believed over only so many empty pages. */
export const emptyPagesBelieved = 10;

export interface Counts {
  /** The records before the first page of a walk that starts further on. */
  skipped: number;
  total: number | undefined;
  pages?: number | undefined;
}

export const mayFollowLastPage = (state: unknown): boolean => isList(state) && state[5] === 1;

/** The tally with this page in it. Some servers count on the first page only, and then say 0 or nothing. */
export function tallyAfter({ state, items: { length } }: WirePage, { skipped, total, pages }: Counts): Tally {
  const before = isList(state) ? state.map((each) => (typeof each === 'number' ? each : undefined)) : [];
  const [earlier = skipped, largest = 0, empty = 0, lastTotal = null, lastPages = null] = before;
  const records = earlier + length;
  const stated = (count: number | undefined, last: number | null): number | null =>
    count === undefined || (count === 0 && records > 0) ? last : count;
  return [
    records,
    Math.max(largest, length),
    length === 0 ? empty + 1 : 0,
    stated(total, lastTotal),
    stated(pages, lastPages),
  ];
}
