import { knownValue } from './baseline.js';
import { planFor } from './plan.js';
import { isRecord } from './record-state.js';
import { idOf, isSame } from './snapshot.js';

const keyOf = (item: unknown): unknown => (isRecord(item) ? idOf(item) : undefined);

/** Whether a fresh record has the values that the server last knew of a held one. */
function echoes(fresh: unknown, held: unknown): boolean {
  if (!isRecord(fresh) || !isRecord(held)) return false;
  const pairs = planFor(held)
    .writable.map((attribute) => [knownValue(held, attribute), fresh[attribute.name]])
    .filter((pair) => !pair.includes(undefined));
  return pairs.length > 0 && pairs.every(([known, value]) => isSame(known, value));
}

/** Finds, for each item of a fresh list, the one that the user holds: by id, else by its values, else by order. */
export function counterparts(held: unknown[], fresh: unknown[]): unknown[] {
  const byId = new Map(held.map((item) => [keyOf(item), item]));
  const unnamed = held.filter((item) => keyOf(item) === undefined);
  const found = fresh.map((item) => {
    const named = keyOf(item) === undefined ? undefined : byId.get(keyOf(item));
    const index = named || !isRecord(item) ? -1 : unnamed.findIndex((other) => echoes(item, other));
    return index === -1 ? named : unnamed.splice(index, 1)[0];
  });
  const isOneToOne = found.filter((item) => item === undefined).length === unnamed.length;
  let next = 0;
  return found.map((item) => item ?? (isOneToOne ? unnamed[next++] : undefined));
}
