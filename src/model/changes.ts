import { isConfirmed, isEdited, knownValue, setAttribute } from './baseline.js';
import { bindingToLend, planFor, type Attribute } from './plan.js';
import { noErrors, notify, stateOf, tick, type Tracked } from './record-state.js';
import { idOf, recordsIn } from './snapshot.js';

export type Slot = readonly [record: Tracked, attribute: Attribute];

/** These attributes of a record, and the writable ones of every record embedded in them. */
export function* slotsOf(
  record: Tracked,
  attributes = planFor(record).writable,
  seen = new Set<number>(),
): Generator<Slot> {
  if (seen.has(stateOf(record).serial)) return;
  seen.add(stateOf(record).serial);
  for (const attribute of attributes) {
    yield [record, attribute];
    for (const child of recordsIn(record[attribute.name])) yield* slotsOf(child, undefined, seen);
  }
}

export function changedAttributes(record: Tracked): Attribute[] {
  return planFor(record).writable.filter((attribute) => {
    for (const slot of slotsOf(record, [attribute])) if (isEdited(...slot)) return true;
    return false;
  });
}

export function isPersisted(record: Tracked): boolean {
  const { isOnServer, isDestroyed } = stateOf(record);
  const { id } = planFor(record);
  return !isDestroyed && (isOnServer || (id?.role !== 'write' && idOf(record) !== undefined));
}

/** Sets an attribute as the user's own choice. */
export function give(record: Tracked, attribute: Attribute, value: unknown): void {
  record[attribute.name] = value;
  const state = stateOf(record);
  const binding = bindingToLend(planFor(record), state.binding);
  for (const child of binding ? recordsIn(value) : []) stateOf(child).binding ??= binding;
  if (attribute.role !== 'write') return;
  (state.assignedAt ??= new Map()).set(attribute.name, tick());
  if (!isConfirmed(record, attribute)) (state.given ??= new Set()).add(attribute.name);
}

const serialsIn = (value: unknown): string =>
  recordsIn(value)
    .map((each) => stateOf(each).serial)
    .join();

export function revert([record, attribute]: Slot): void {
  const state = stateOf(record);
  // A record that stands in for an equal one is no edit, but is not what was loaded.
  const isSwapped = serialsIn(record[attribute.name]) !== serialsIn(state.baseline[attribute.index]);
  if (isSwapped || isEdited(record, attribute))
    setAttribute(record, attribute.name, knownValue(record, attribute));
  state.given?.delete(attribute.name);
}

/** The record, and the records in it that its write would create. */
export function withNewRecords(record: Tracked): Tracked[] {
  const embedded = Array.from(slotsOf(record), ([owner]) => owner).filter((owner) => !isPersisted(owner));
  return [...new Set([record, ...embedded])];
}

export function rollBack(record: Tracked): void {
  const touched = new Set([record]);
  // The walk is lazy, so it goes on into the values that were put back.
  for (const slot of slotsOf(record)) {
    revert(slot);
    touched.add(slot[0]);
  }
  for (const each of touched) stateOf(each).errors = noErrors;
  touched.forEach(notify);
}
