import type { Pool } from './pool-type.js';

/** A pool's method that makes another with the same options. Kept apart so that asking for it loads no undici. */
export const twin: unique symbol = Symbol.for('kyrie.twin');

export function isPool(transport: unknown): transport is Pool & { [twin](): Pool } {
  return typeof transport === 'function' && twin in transport;
}
