import { isList, isPlainObject, own, type PlainObject } from '../common/plain-object.js';
import { isEdited, knownValue, remember } from './baseline.js';
import { changedAttributes } from './changes.js';
import { isDayText } from './convert/dates.js';
import { readAttributes, type Scope } from './convert/decode.js';
import { counterparts } from './counterparts.js';
import { planFor, type Attribute } from './plan.js';
import { isRecord, notify, stateOf, type Tracked } from './record-state.js';
import { idOf, isOpaque, isSame, isSameRecord, recordsIn } from './snapshot.js';

interface Merging {
  /** When the call started. What a record has saved since is newer than the response. */
  readonly since: number;
  /** The serials of the records being merged. A back reference to one is shallower than the record itself. */
  readonly parents: readonly number[];
}

function mergeEmbedded(held: Tracked, fresh: Tracked, merging: Merging): void {
  const state = stateOf(held);
  if (state.savedAt > merging.since || merging.parents.includes(state.serial)) return;
  const { wire = {}, binding } = stateOf(fresh);
  const values = planFor(fresh).attributes.map((attribute) => {
    const { name, role, readKey, index } = attribute;
    if (role === 'param' || own(wire, readKey) !== undefined) return fresh[name];
    // Without an id it is only a value, which a response replaces whole.
    const isGone = idOf(fresh) === undefined && own(state.wire, readKey) !== undefined;
    if (isGone && !(role === 'write' && isEdited(held, attribute))) {
      Reflect.deleteProperty(held, name);
      state.baseline[index] = undefined;
    }
    return undefined;
  });
  mergeValues(held, values, wire, merging);
  state.isOnServer = true;
  state.binding ??= binding;
  notify(held);
}

/** `fresh`, with each record in it replaced by the one that the user already holds, brought up to date. */
function keepingRecords(held: unknown, fresh: unknown, merging: Merging): unknown {
  if (isRecord(fresh)) {
    if (!isRecord(held) || planFor(held) !== planFor(fresh)) return fresh;
    if (idOf(held) !== undefined && !isSameRecord(held, fresh)) return fresh;
    mergeEmbedded(held, fresh, merging);
    return held;
  }
  if (isList(fresh) && isList(held)) {
    return counterparts(held, fresh).map((item, index) => keepingRecords(item, fresh[index], merging));
  }
  if (typeof fresh === 'object' && fresh && !isPlainObject(fresh) && !isOpaque(fresh)) {
    for (const [key, item] of Object.entries(fresh)) {
      Reflect.set(fresh, key, keepingRecords(own(held, key), item, merging));
    }
  }
  return fresh;
}

/** Whether replacing `current` would drop a record that has edits of its own. */
function dropsAnEdit(current: unknown, value: unknown): boolean {
  const staying = new Set(recordsIn(value).map((child) => stateOf(child).serial));
  return recordsIn(current).some(
    (child) => !staying.has(stateOf(child).serial) && changedAttributes(child).length > 0,
  );
}

function mergeValue(record: Tracked, attribute: Attribute, fresh: unknown, merging: Merging): void {
  const current = record[attribute.name];
  const isWritable = attribute.role === 'write';
  const wasEdited = isWritable && isEdited(record, attribute);
  const value = keepingRecords(wasEdited ? knownValue(record, attribute) : current, fresh, merging);
  const isKept = wasEdited || (isWritable && dropsAnEdit(current, value));
  // An equal value stays in place, so that a reference that the user holds to it stays live.
  if (!isKept && !isSame(current, value)) record[attribute.name] = value;
  if (!isWritable) return;
  const state = stateOf(record);
  state.baseline[attribute.index] = remember(attribute, value);
  state.given?.delete(attribute.name);
}

function mergeValues(
  record: Tracked,
  values: unknown[],
  wire: PlainObject,
  { since, parents }: Merging,
): void {
  const state = stateOf(record);
  const merging = { since, parents: [...parents, state.serial] };
  const spellings = { ...state.wire, ...wire };
  for (const attribute of planFor(record).attributes) {
    const { name, role, readKey, index } = attribute;
    const value = values[index];
    if (value === undefined || (role === 'param' && record[name] !== undefined)) continue;
    mergeValue(record, attribute, value, merging);
    // A day that was cleared is still a day when it is set again.
    if (value === null && isDayText(own(state.wire, readKey))) spellings[readKey] = own(state.wire, readKey);
  }
  state.wire = spellings;
}

/** A transform runs on absent fields too, and may read the others, of which a response may hold only some. */
function readThroughTransforms(record: Tracked, wire: PlainObject, scope: Scope): unknown[] {
  const plan = planFor(record);
  const whole = { ...stateOf(record).wire, ...wire };
  const values = readAttributes(plan, whole, scope);
  return plan.attributes.map(({ role, readKey, index }) => {
    const isComputed = role !== 'write' && own(whole, readKey) === undefined;
    return isComputed || own(wire, readKey) !== undefined ? values[index] : undefined;
  });
}

/**
 * Reads the fields of a response, and returns the step that puts them in the record. Reading may fail and the
 * step can't, so a record is never half updated. Edited attributes keep their values.
 */
export function prepareMerge(record: Tracked, wire: PlainObject, scope: Scope, since: number): () => void {
  const plan = planFor(record);
  const values = plan.transformer
    ? readThroughTransforms(record, wire, scope)
    : readAttributes(plan, wire, scope);
  // No response takes an id away.
  if (plan.id) values[plan.id.index] ??= undefined;
  return () => mergeValues(record, values, wire, { since, parents: [] });
}
