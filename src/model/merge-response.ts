import { isList, isPlainObject, own, type PlainObject } from '../common/plain-object.js';
import { isEdited, knownValue, remember } from './baseline.js';
import { readAttributes, type Scope } from './convert/decode.js';
import { planFor, type Attribute } from './plan.js';
import { isRecord, notify, stateOf, type Tracked } from './record-state.js';
import { idOf, isOpaque, isSame, isSameRecord } from './snapshot.js';

/** Finds, for each item of a fresh list, the item that the user holds for it. */
function counterparts(held: unknown[], fresh: unknown[]): unknown[] {
  const keyOf = (item: unknown): unknown => (isRecord(item) ? idOf(item) : undefined);
  const byId = new Map(held.map((item) => [keyOf(item), item]));
  // Items that had no id yet come back in the order that they were sent.
  const unnamed = held.filter((item) => keyOf(item) === undefined);
  const found = fresh.map((item) => (keyOf(item) === undefined ? undefined : byId.get(keyOf(item))));
  const isOneToOne = found.filter((item) => item === undefined).length === unnamed.length;
  let next = 0;
  return found.map((item) => item ?? (isOneToOne ? unnamed[next++] : undefined));
}

/** `fresh`, with each record in it replaced by the one that the user already holds, brought up to date. */
function keepingRecords(held: unknown, fresh: unknown): unknown {
  if (isRecord(fresh)) {
    if (!isRecord(held) || planFor(held) !== planFor(fresh)) return fresh;
    if (idOf(held) !== undefined && !isSameRecord(held, fresh)) return fresh;
    const { wire = {}, binding } = stateOf(fresh);
    const values = planFor(fresh).attributes.map(({ name, role, readKey }) =>
      role === 'param' || own(wire, readKey) !== undefined ? fresh[name] : undefined,
    );
    mergeValues(held, values, wire);
    stateOf(held).isOnServer = true;
    stateOf(held).binding ??= binding;
    notify(held);
    return held;
  }
  if (isList(fresh) && isList(held)) {
    return counterparts(held, fresh).map((item, index) => keepingRecords(item, fresh[index]));
  }
  if (typeof fresh === 'object' && fresh && !isPlainObject(fresh) && !isOpaque(fresh)) {
    for (const [key, item] of Object.entries(fresh)) {
      Reflect.set(fresh, key, keepingRecords(own(held, key), item));
    }
  }
  return fresh;
}

function mergeValue(record: Tracked, attribute: Attribute, fresh: unknown): void {
  const current = record[attribute.name];
  const isWritable = attribute.role === 'write';
  const isKept = isWritable && current !== undefined && isEdited(record, attribute);
  const value = keepingRecords(isKept ? knownValue(record, attribute) : current, fresh);
  // An equal value stays in place, so that a reference that the user holds to it stays live.
  if (!isKept && !isSame(current, value)) record[attribute.name] = value;
  if (!isWritable) return;
  const state = stateOf(record);
  state.baseline[attribute.index] = remember(attribute, value);
  state.given?.delete(attribute.name);
}

function mergeValues(record: Tracked, values: unknown[], wire: PlainObject): void {
  for (const attribute of planFor(record).attributes) {
    const value = values[attribute.index];
    if (attribute.role === 'param' && record[attribute.name] !== undefined) continue;
    if (value !== undefined) mergeValue(record, attribute, value);
  }
  const state = stateOf(record);
  state.wire = { ...state.wire, ...wire };
}

/**
 * Reads the fields of a response, and returns the step that puts them in the record. Reading may fail and the
 * step can't, so a record is never half updated. Edited attributes keep their values.
 */
export function prepareMerge(record: Tracked, wire: PlainObject, scope: Scope): () => void {
  const values = readAttributes(planFor(record), wire, scope);
  return () => mergeValues(record, values, wire);
}
