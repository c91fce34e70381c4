import { stringifyJson } from '../common/json.js';
import { attempt } from '../common/attempt.js';
import { ownProperty, type PlainObject } from '../common/plain-object.js';
import { planFor, type Attribute, type Plan } from './plan.js';
import { serialOf, stateOf, type Tracked } from './record-state.js';

// Two records are the same if they have the same concrete class and the same id. For a class without an id, the
// attributes in its paths stand in for one.

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';

/** The same text for `7`, `7n` and `'7'`, as a server may spell one id in several ways. */
const idText = (value: unknown): string =>
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- objects take the first branch
  typeof value === 'object' ? (attempt(() => stringifyJson(value)) ?? '') : String(value);

/** One text for the values that identify a record; `undefined` if there are none, or one is missing. */
export function keyFrom(values: readonly unknown[]): string | undefined {
  if (values.length === 0 || values.some(isBlank)) return undefined;
  return values.length === 1 ? idText(values[0]) : JSON.stringify(values.map(idText));
}

/** A value as the server last knew it, so that a record is still itself while a rename is unsaved. */
function identifyingValue(record: Tracked, plan: Plan, name: string): unknown {
  const attribute = plan.byName.get(name);
  const { isOnServer, baseline } = stateOf(record);
  return (attribute?.role === 'write' && isOnServer ? baseline[attribute.index] : undefined) ?? record[name];
}

/** The names of the attributes and getters that tell a class's records apart. */
export function identifyingNames({ ids, pathNames, byName, type }: Plan): string[] {
  if (ids.length > 0) return ids.map(({ name }) => name);
  return pathNames.filter((name) =>
    byName.has(name) ? byName.get(name)?.role !== 'param' : name in type.prototype,
  );
}

/** What tells a record from the others of its class, if anything does. */
export function keyOf(record: Tracked, plan: Plan = planFor(record)): string | undefined {
  if (!plan.id) return keyFrom(identifyingNames(plan).map((name) => identifyingValue(record, plan, name)));
  const id = identifyingValue(record, plan, plan.id.name);
  return isBlank(id) ? undefined : idText(id);
}

export function hasId(record: Tracked): boolean {
  const { ids } = planFor(record);
  return ids.length > 0 && !ids.some(({ name }) => isBlank(record[name]));
}

const idsOnWire = (plan: Plan): Attribute[] =>
  identifyingNames(plan)
    .flatMap((name) => plan.byName.get(name) ?? [])
    .filter(({ role }) => role !== 'param');

/** The same text as `keyOf`, from a record's wire fields. Their nested keys are flat. */
export const keyIn = (plan: Plan, fields: unknown): string | undefined =>
  keyFrom(idsOnWire(plan).map(({ readKey }) => ownProperty(fields, readKey)));

/** How the id among some wire fields compares with a record's. It is `'new'` where the record has none to compare. */
export function compareId(record: Tracked, fields: PlainObject): 'same' | 'other' | 'new' | 'absent' {
  const ids = idsOnWire(planFor(record));
  // One part of an id of several is enough to show that it is another.
  const given = ids.filter(({ readKey }) => !isBlank(ownProperty(fields, readKey)));
  const givenIn = (wire: unknown): string | undefined =>
    keyFrom(given.map(({ readKey }) => ownProperty(wire, readKey)));
  const theirs = givenIn(fields);
  // An id may have been converted, or renamed by the write that is being answered.
  const ours = [keyFrom(given.map(({ name }) => record[name])), givenIn(stateOf(record).wire)];
  if (theirs !== undefined && !ours.includes(theirs) && ours.some((key) => key !== undefined)) return 'other';
  if (theirs === undefined || given.length < ids.length) return 'absent';
  return ours.includes(theirs) ? 'same' : 'new';
}

const classNumbers = new WeakMap<Plan, number>();
let classCount = 0;

/** A text that is equal just for the same record; `undefined` for a record that nothing identifies. */
export function identityKey(record: Tracked): string | undefined {
  const plan = planFor(record);
  const key = keyOf(record, plan);
  if (!classNumbers.has(plan)) classNumbers.set(plan, ++classCount);
  return key === undefined ? undefined : `${classNumbers.get(plan) ?? 0} ${key}`;
}

/** Whether other records only refer to this one, as against embedding it. */
export const isReference = (record: Tracked): boolean => planFor(record).options.reference !== undefined;

export function isSameRecord(a: Tracked, b: Tracked): boolean {
  return serialOf(a) === serialOf(b) || (identityKey(a) ?? false) === identityKey(b);
}
