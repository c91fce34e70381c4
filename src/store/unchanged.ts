import { isList, type PlainObject } from '../common/plain-object.js';
import { isContainer, spellingOf } from '../common/spelling.js';
import { stateOf, type Tracked } from '../model/record-state.js';

/** A quick test of equality, which may miss: it gives up on deep data, and on objects that have a spelling. */
function isPlainlySame(a: unknown, b: unknown, depth: number): boolean {
  if (a === b) return true;
  if (!isContainer(a) || !isContainer(b) || depth > 8 || spellingOf(a) || spellingOf(b)) return false;
  if (isList(a) && isList(b))
    return a.length === b.length && a.every((item, index) => isPlainlySame(item, b[index], depth + 1));
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (a.constructor !== Object || b.constructor !== Object) return false;
  const [first, second] = [a as PlainObject, b as PlainObject]; // Both are plain.
  let count = 0;
  for (const key in first) if (++count && !isPlainlySame(first[key], second[key], depth + 1)) return false;
  return count === Object.keys(second).length;
}

/** Whether merging a fresh record would change nothing: the held one has only ever had this same data. */
export function isUnchanged(held: Tracked, fresh: Tracked): boolean {
  const [known, state] = [stateOf(held), stateOf(fresh)];
  const hasOnlyLoaded = !known.receivedAt && !known.written && !known.mustSend && !known.uncertain;
  return (
    hasOnlyLoaded &&
    !!state.source &&
    known.source === state.source &&
    isPlainlySame(known.wire, state.wire, 0) &&
    isPlainlySame(known.baseline, state.baseline, 0)
  );
}
