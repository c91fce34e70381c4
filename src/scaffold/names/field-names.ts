import { reservedMembers } from '../../common/reserved-names.js';
import { NamePool } from './name-pool.js';
import { memberName } from './words.js';

/** A name for each wire key. Keys that need no change choose first, so `id` wins over `_id`. */
export function fieldNames(
  keys: readonly string[],
  pool = new NamePool(reservedMembers),
): Map<string, string> {
  const wanted = keys.map((key) => ({ key, name: memberName(key) }));
  wanted.sort((a, b) => Number(b.key === b.name) - Number(a.key === a.name));
  return new Map(wanted.map(({ key, name }) => [key, pool.claimFor(`field ${key}`, name, `${name}Value`)]));
}
