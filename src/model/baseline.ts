import { mapValues, ownProperty, type PlainObject } from '../common/plain-object.js';
import { exactly } from '../common/spelling.js';
import type { Attribute } from './plan.js';
import { stateOf, type Tracked } from './record-state.js';
import { isSame, snapshot } from './snapshot.js';

// A value with its own codec may be of any class, which can't be copied. It is kept in its wire form.
const hasCodec = (attribute: Attribute, value: unknown): boolean =>
  attribute.decode !== undefined && attribute.encode !== undefined && typeof value === 'object' && !!value;

class Encoded {
  constructor(readonly wire: unknown) {}
}

/** What a baseline holds for a value. */
export function remember(attribute: Attribute, value: unknown): unknown {
  if (typeof value !== 'object') return value;
  return hasCodec(attribute, value) ? new Encoded(snapshot(attribute.encode?.(value))) : snapshot(value);
}

/** A fresh copy of the value that was remembered. */
export function recall(attribute: Attribute, memory: unknown): unknown {
  return memory instanceof Encoded ? attribute.decode?.(snapshot(memory.wire)) : snapshot(memory);
}

export function matches(attribute: Attribute, memory: unknown, value: unknown): boolean {
  if (!(memory instanceof Encoded)) return isSame(memory, value);
  return hasCodec(attribute, value) && isSame(memory.wire, attribute.encode?.(value));
}

/** The value that the server last knew, or else the field's default. */
export function knownValue(record: Tracked, attribute: Attribute): unknown {
  if (attribute.role !== 'write') return record[attribute.name];
  return recall(attribute, stateOf(record).baseline[attribute.index]);
}

/** Whether the server has sent this attribute, or has been sent it. */
export function isConfirmed(record: Tracked, attribute: Attribute): boolean {
  const { wire, written } = stateOf(record);
  return ownProperty(wire, attribute.readKey) !== undefined || (written?.has(attribute.name) ?? false);
}

/** Whether the attribute itself was edited, whatever happened inside the records that it holds. */
export function isEdited(record: Tracked, attribute: Attribute): boolean {
  const { baseline, mustSend } = stateOf(record);
  const value = record[attribute.name];
  if (value !== undefined && mustSend?.has(attribute.name)) return true;
  return !matches(attribute, baseline[attribute.index], value);
}

/** Absent attributes have no property, whether or not the compiler defines class fields. */
export function setAttribute(record: Tracked, name: string, value: unknown): void {
  if (value === undefined) Reflect.deleteProperty(record, name);
  else record[name] = value;
}

/** How the server last spelt each of a record's fields. */
export function spellingsOf(record: Tracked): PlainObject {
  const { wire = {}, formerWire } = stateOf(record);
  const present = exactly(wire);
  return formerWire
    ? { ...present, ...mapValues(exactly(formerWire), (former, key) => ownProperty(present, key) ?? former) }
    : present;
}
