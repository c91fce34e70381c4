import { describe } from '../common/describe.js';
import { PaginationError } from '../common/errors.js';
import { readPath } from '../common/plain-object.js';
import type { WirePage } from './paginator.js';

/**
 * Where a page holds a value: a dotted path in the body, a header, or a function of the page, which may
 * annotate it as `WirePage<Body>`.
 */
export type PageValue = string | { readonly header: string } | { read(page: WirePage): unknown }['read'];

export interface TotalOption {
  /** The number of records in all pages. */
  total?: PageValue | undefined;
}

/** `undefined` only where the page lacks the path or header. */
export function rawValueIn(page: WirePage, source: PageValue): unknown {
  if (typeof source === 'object') return page.headers.get(source.header) ?? undefined;
  return typeof source === 'string' ? readPath(page.body, source) : (source(page) ?? null);
}

/** `undefined` for a value that is absent, `null` or empty. */
export function valueIn(page: WirePage, source: PageValue | undefined): unknown {
  const value = source === undefined ? null : rawValueIn(page, source);
  return value === null || value === '' ? undefined : value;
}

export function wholeNumber(value: unknown, name: string): number | undefined {
  if (value === undefined) return undefined;
  const number = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
  // Some servers say -1 for a total that they don't know.
  if (Number.isInteger(number)) return number < 0 ? undefined : number;
  throw new PaginationError(`${name} should be a whole number, but is ${describe(value)}`);
}

export function totalIn(page: WirePage, source: PageValue | undefined): number | undefined {
  return wholeNumber(valueIn(page, source), 'total');
}
