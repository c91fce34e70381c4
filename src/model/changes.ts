import { tick } from '../common/clock.js';
import { isConfirmed, isEdited, knownValue, setAttribute } from './baseline.js';
import { hasId } from './identity.js';
import { batch, notify } from './notifications.js';
import { bindingToLend, planFor, type Attribute, type Plan } from './plan.js';
import { serialOf, stateOf, type Tracked } from './record-state.js';
import { embeddedIn, recordsIn } from './snapshot.js';

export type Slot = readonly [record: Tracked, attribute: Attribute];

/** These attributes of a record, and the writable ones of every record embedded in them. */
export function* slotsOf(
  record: Tracked,
  attributes = planFor(record).writable,
  seen = new Set<number>(),
): Generator<Slot> {
  const queue = [record];
  for (const owner of queue) {
    if (seen.has(serialOf(owner))) continue;
    seen.add(serialOf(owner));
    for (const attribute of owner === record ? attributes : planFor(owner).writable) {
      yield [owner, attribute];
      // A record that is only referred to is not saved with its owner.
      if (!attribute.input) for (const child of embeddedIn(owner[attribute.name])) queue.push(child);
    }
  }
}

/** Whether an attribute was edited, or a record that it holds. */
export function hasChanged(record: Tracked, attribute: Attribute): boolean {
  for (const slot of slotsOf(record, [attribute])) if (isEdited(...slot)) return true;
  return false;
}

export function changedAttributes(record: Tracked): Attribute[] {
  return planFor(record).writable.filter((attribute) => hasChanged(record, attribute));
}

/** The attributes that a write may send. A default is not sent for a field that the server has left out. */
export function sendable(record: Tracked, plan: Plan, isCreating: boolean): Attribute[] {
  const { isOnServer } = stateOf(record);
  return plan.writable.filter(
    (attribute) =>
      (isCreating || attribute.on !== 'create') &&
      (!isOnServer || isConfirmed(record, attribute) || hasChanged(record, attribute)),
  );
}

export function isPersisted(record: Tracked): boolean {
  const { isOnServer, isDestroyed } = stateOf(record);
  const roles = planFor(record).ids.map(({ role }) => role);
  // The user may choose a writable id for a record that doesn't exist yet.
  const isIdFromServer = roles.includes('read') || !roles.includes('write');
  return !isDestroyed && (isOnServer || (isIdFromServer && hasId(record)));
}

/** Sets an attribute as the user's own choice. */
export function assignAttribute(record: Tracked, attribute: Attribute, value: unknown): void {
  const { name, role } = attribute;
  record[name] = value;
  const state = stateOf(record);
  const binding = bindingToLend(planFor(record), state.binding);
  for (const child of binding ? recordsIn(value) : []) stateOf(child).binding ??= binding;
  if (role !== 'write') return;
  (state.assignedAt ??= new Map()).set(name, tick());
  if (!isConfirmed(record, attribute) || state.uncertain?.has(name)) (state.mustSend ??= new Set()).add(name);
}

/**
 * Notes that the server's value of an attribute is unknown, so that setting it sends it even if it is the same.
 * Comparing can't show such an assignment, so until then the property has a setter.
 */
export function markAsUnknown(record: Tracked, attribute: Attribute): void {
  const { name } = attribute;
  const held = record[name];
  const uncertain = (stateOf(record).uncertain ??= new Map<string, unknown[]>());
  uncertain.set(name, [undefined, ...(uncertain.get(name)?.filter((wire) => wire !== undefined) ?? [])]);
  if (held === undefined) return;
  Object.defineProperty(record, name, {
    get: () => held,
    set(value: unknown) {
      Object.defineProperty(record, name, { value, writable: true });
      assignAttribute(record, attribute, value);
    },
  });
}

export const serialsIn = (value: unknown): string => recordsIn(value).map(serialOf).join();

export function revert([record, attribute]: Slot): void {
  const state = stateOf(record);
  // A record that stands in for an equal one is no edit, but is not what was loaded.
  const isSwapped = serialsIn(record[attribute.name]) !== serialsIn(state.baseline[attribute.index]);
  if (isSwapped || isEdited(record, attribute)) {
    setAttribute(record, attribute.name, knownValue(record, attribute));
    notify(record);
  }
  state.mustSend?.delete(attribute.name);
}

/** The record, and the records in it that its write would create. */
export function withNewRecords(record: Tracked): Tracked[] {
  const owners = new Set(Array.from(slotsOf(record), ([owner]) => owner));
  return [...new Set([record, ...[...owners].filter((owner) => !isPersisted(owner))])];
}

export function rollBack(record: Tracked): void {
  batch(() => {
    const touched = new Set([record]);
    // The walk is lazy, so it goes on into the values that were put back.
    for (const slot of slotsOf(record)) {
      revert(slot);
      touched.add(slot[0]);
    }
    for (const each of touched) {
      stateOf(each).errors = undefined;
      notify(each);
    }
  });
}
