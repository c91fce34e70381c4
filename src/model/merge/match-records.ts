import { attempt } from '../../common/attempt.js';
import { stringifyJson } from '../../common/json.js';
import { isObject } from '../../common/plain-object.js';
import { knownValue } from '../baseline.js';
import { identifyingNames, identityKey, keyIn, keyOf } from '../identity.js';
import { flattened } from '../nested-keys.js';
import { planFor } from '../plan.js';
import { isRecord, serialOf, stateOf, type Tracked } from '../record-state.js';

/** For records that have just arrived, the ones that the user already holds. */
export type Matches = Map<Tracked, Tracked>;

/** Comparing every pair is left out past this many pairs, and such records are replaced. */
const mostPairs = 1_000_000;

/** A text for each value that the server last knew. Values that hold records have none, as those may lack ids. */
export function fingerprintOf(record: Tracked): (string | undefined)[] {
  const refuseRecords = function (this: Record<string, unknown>, key: string, value: unknown): unknown {
    if (isRecord(this[key])) throw new RangeError();
    return typeof value === 'bigint' ? String(value) : value;
  };
  return planFor(record).attributes.map((attribute) => {
    const value = attribute.role === 'param' ? undefined : knownValue(record, attribute);
    if (value === undefined || value === null) return undefined;
    return attempt(() =>
      typeof value === 'object' ? JSON.stringify(value, refuseRecords) : stringifyJson(value),
    );
  });
}

/** How many attributes two records have alike, and how many they both have but unlike. */
export function compare(a: readonly unknown[], b: readonly unknown[]): { alike: number; unlike: number } {
  let [alike, unlike] = [0, 0];
  a.forEach((text, index) => {
    if (text === undefined || b[index] === undefined) return;
    if (text === b[index]) alike++;
    else unlike++;
  });
  return { alike, unlike };
}

export function groupBy<Key>(
  records: readonly Tracked[],
  keyFor: (record: Tracked) => Key,
): Map<Key, Tracked[]> {
  const groups = new Map<Key, Tracked[]>();
  for (const record of records) {
    const key = keyFor(record);
    (groups.get(key) ?? groups.set(key, []).get(key))?.push(record);
  }
  return groups;
}

/** The server may change the values of a record that it is given to create, so a new one need not match in all. */
const isNew = (record: Tracked): boolean => !stateOf(record).isOnServer;

/** Pairs records of one class that no id tells apart, where their values leave no doubt. Returns those left over. */
function matchByValues(
  held: Tracked[],
  fresh: Tracked[],
  matches: Matches,
  existed: (record: Tracked) => boolean = () => false,
): [Tracked[], Tracked[]] {
  const prints = new Map([...held, ...fresh].map((record) => [record, fingerprintOf(record)]));
  const textOf = (record: Tracked): string => JSON.stringify(prints.get(record));
  // Records that are alike in everything can't be mistaken for one another, so they pair in order.
  const twins = groupBy(held, textOf);
  const unmatched = fresh.filter((record) => {
    const twin = twins.get(textOf(record))?.shift();
    return !(twin && matches.set(record, twin));
  });
  const others = [...twins.values()].flat();
  const pairs = (others.length * unmatched.length > mostPairs ? [] : others)
    .flatMap((old) =>
      unmatched.map((record) => ({
        old,
        record,
        ...compare(prints.get(old) ?? [], prints.get(record) ?? []),
      })),
    )
    .filter(
      ({ old, record, alike, unlike }) => alike > 0 && (unlike === 0 || (isNew(old) && !existed(record))),
    )
    .sort((a, b) => a.unlike - b.unlike || b.alike - a.alike);
  const [used, taken] = [new Set<Tracked>(), new Set<Tracked>()];
  pairs.forEach(({ old, record, alike, unlike }, index) => {
    if (used.has(old) || used.has(record)) return;
    // An equally good pair with one of the two makes both doubtful, unless it differs only by a record just like it.
    for (let next = pairs[++index]; next?.alike === alike && next.unlike === unlike; next = pairs[++index]) {
      const isRival =
        next.record === record
          ? !used.has(next.old) && textOf(next.old) !== textOf(old)
          : next.old === old && !used.has(next.record) && !(isNew(old) && twins.get(textOf(old))?.[1]);
      if (isRival) return void used.add(next.record === record ? record : old);
    }
    matches.set(record, old);
    used.add(old).add(record);
    taken.add(old);
  });
  return [others.filter((old) => !taken.has(old)), unmatched.filter((record) => !matches.has(record))];
}

/** Whether the one record left on each side must be the same, though their values differ. */
function isOnlyCandidate(old: Tracked, fresh: Tracked, isList: boolean): boolean {
  const plan = planFor(old);
  // A single record that nothing identifies is just the value of its attribute.
  const isValue =
    identityKey(fresh) === undefined && (plan.ids.length > 0 || identifyingNames(plan).length === 0);
  return isNew(old) || (!isList && isValue);
}

/**
 * Finds the held record for each fresh one: by class and id, or else by values where nothing is ambiguous.
 * A fresh record without a match replaces what was there, so a held record never turns into another.
 */
export function matchRecords(given: Tracked[], fresh: Tracked[], isList: boolean, former: unknown): Matches {
  const matches: Matches = new Map();
  if (given.length === 0) return matches;
  const held = [...new Map(given.map((record) => [serialOf(record), record])).values()];
  const heldById = groupBy(held, identityKey);
  const withoutMatch: Tracked[] = [];
  for (const [key, group] of groupBy([...new Set(fresh)], identityKey)) {
    const candidates = key === undefined ? undefined : heldById.get(key);
    if (!candidates) withoutMatch.push(...group);
    else if (candidates.length === 1 && group.length === 1)
      matches.set(group[0] as Tracked, candidates[0] as Tracked); // Both have one.
    else matchByValues(candidates, group, matches);
  }
  const freshByClass = groupBy(withoutMatch, planFor);
  for (const [plan, group] of groupBy(heldById.get(undefined) ?? [], planFor)) {
    // A row that the list had before, and that the server has kept, is not what it made of a new one.
    const formerKeys = new Set(
      (isList ? [former].flat() : []).filter(isObject).map((row) => keyIn(plan, flattened(plan, row))),
    );
    formerKeys.delete(undefined);
    const existed = (record: Tracked): boolean => formerKeys.has(keyOf(record));
    const [[old, ...moreOld], unmatched] = matchByValues(
      group,
      freshByClass.get(plan) ?? [],
      matches,
      existed,
    );
    const [record, ...more] = unmatched.filter((each) => !existed(each));
    const isAlone = old && record && moreOld.length + more.length === 0;
    if (isAlone && isOnlyCandidate(old, record, isList || held.length > 1)) matches.set(record, old);
  }
  return matches;
}
