import { PaginationError } from '../common/errors.js';
import { ownProperty } from '../common/plain-object.js';
import { keyOf, type LoadedPage } from './page-source.js';
import type { PageRequest } from './paginator.js';

const recentPages = 256;
const mostEmptyPages = 1000;

/** 52 bits, from two multiplicative hashes. */
function hashOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul((high << 13) | (high >>> 19), 0x5bd1e995) ^ low;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** Wire data as text. A linked resource counts by its type and id alone, as pages include different parts of a graph. */
function textOf(data: unknown): string {
  const seen = new Set<unknown>();
  const rows = new Set([data].flat());
  return JSON.stringify(data, (_, value: unknown) => {
    if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? String(value) : value;
    const isRow = rows.delete(value);
    if (!isRow && ownProperty(value, 'type') && ownProperty(value, 'id'))
      return [ownProperty(value, 'type'), ownProperty(value, 'id')];
    if (!isRow && seen.has(value)) return null;
    seen.add(value);
    return value;
  });
}

/** Remembers the latest values and every 2^n-th, so that a loop of any length is met in bounded memory. */
class History {
  private readonly recent = new Set<number>();
  private readonly landmarks = new Set<number>();
  private count = 0;

  repeats(hash: number): boolean {
    if (this.recent.has(hash) || this.landmarks.has(hash)) return true;
    this.recent.add(hash);
    if (Number.isInteger(Math.log2(++this.count))) this.landmarks.add(hash);
    if (this.recent.size > recentPages) this.recent.delete(this.recent.values().next().value ?? 0);
    return false;
  }
}

/** Watches one walk for signs that it no longer advances. */
export class Progress {
  private readonly contents = new History();
  private readonly requests = new History();
  private previous = new Map<unknown, unknown>();
  private emptyPages = 0;

  /** The items of a page, less those that an insertion pushed over from the page before. */
  newItems<Item>(page: LoadedPage<Item>): Item[] {
    const { identities, items } = page;
    const wire = page.wire.items;
    const byIdentity = new Map(identities.map((identity, index) => [identity, wire[index]]));
    byIdentity.delete(undefined);
    // Identities outlast fields that change between requests, and a server that ignores paging may not sort.
    const hash =
      byIdentity.size === wire.length
        ? identities.reduce((sum, identity = '') => (sum + hashOf(identity)) % 2 ** 52, 0)
        : hashOf(textOf(wire));
    if (items.length > 0 && this.contents.repeats(hash)) {
      throw stalled(
        page,
        'the server sent a page again. Does it take the parameter that the paginator sends?',
      );
    }
    this.emptyPages = items.length === 0 ? this.emptyPages + 1 : 0;
    if (this.emptyPages > mostEmptyPages)
      throw stalled(page, `more than ${mostEmptyPages} pages in a row were empty`);
    const { previous } = this;
    this.previous = byIdentity;
    // Some lists hold several rows for one id, so a row that differs is never dropped.
    const isRepeat = (index: number): boolean =>
      previous.has(identities[index]) && textOf(previous.get(identities[index])) === textOf(wire[index]);
    return items.filter((_, index) => !isRepeat(index));
  }

  /** Notes a request, and tells whether it has been made before. */
  repeatsRequest(request: PageRequest | undefined): boolean {
    return this.requests.repeats(hashOf(keyOf(request)));
  }
}

export function stalled(page: LoadedPage<unknown>, why: string, options?: ErrorOptions): PaginationError {
  return new PaginationError(`${page.describe()}: ${why}`, options);
}
