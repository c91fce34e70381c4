import { isList } from '../common/plain-object.js';
import type { WirePage } from './paginator.js';

/** What a numbered walk has met so far. Page tokens hold it, so its order is fixed. */
export type Tally = [records: number, largestPage: number, emptyPagesInARow: number];

/** A total may count records that the server never gives, so a walk gives up after this many empty pages. */
export const mostEmptyPages = 10;

/** The tally with this page in it. `skippedPages` counts where a walk starts past the first page. */
export function tallyAfter({ state, items: { length } }: WirePage, skippedPages = 0): Tally {
  const [records = skippedPages * length, largest = 0, empty = 0] = isList(state) ? state.map(Number) : [];
  return [records + length, Math.max(largest, length), length === 0 ? empty + 1 : 0];
}
