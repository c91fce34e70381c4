import { isList, isObject, isPlainObject, own, setOwn, type PlainObject } from '../../common/plain-object.js';
import { setSpelling, spellingOf } from '../../common/spelling.js';
import { knownValue } from '../../model/baseline.js';
import { revert } from '../../model/changes.js';
import type { Model } from '../../model/model.js';
import { planFor } from '../../model/plan.js';
import { isRecord, type Tracked } from '../../model/record-state.js';
import { isSame } from '../../model/snapshot.js';
import { statusOf } from '../../model/watch.js';

// A form's value is plain data. This file takes the edits between two such values over to a record.

/** On an object in a form's value: the record or row that it shows. Spreading the object keeps it. */
export const origin: unique symbol = Symbol('kyrie.origin');

export const originOf = (value: unknown): unknown =>
  isObject(value) ? Reflect.get(value, origin) : undefined;

/** Equality by value, except that two records differ even if their attributes don't. */
export function isSameFormValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isList(a) && isList(b))
    return a.length === b.length && a.every((item, i) => isSameFormValue(item, b[i]));
  if (!isPlainObject(a) || !isPlainObject(b)) return !isRecord(a) && isSame(a, b);
  if (isRecord(originOf(a)) && isRecord(originOf(b)) && originOf(a) !== originOf(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) => isSameFormValue(own(a, key), own(b, key)));
}

/** A copy of a nested value with the edits. It keeps its class, its spelling on the wire, and the fields that the form doesn't show. */
function editedObject(next: PlainObject, shown: unknown, current: unknown): PlainObject {
  const base = isObject(current) ? current : {};
  const result = Object.assign(Object.create(Reflect.getPrototypeOf(base)) as PlainObject, base);
  for (const key of Object.keys({ ...(isObject(shown) && shown), ...next })) {
    if (!Object.hasOwn(next, key)) Reflect.deleteProperty(result, key);
    else if (!isSameFormValue(next[key], own(shown, key))) {
      setOwn(result, key, edited(next[key], own(shown, key), own(base, key)));
    }
  }
  return setSpelling(result, spellingOf(base));
}

/** What an attribute becomes when its field goes from `shown` to `next`. */
function edited(next: unknown, shown: unknown, current: unknown): unknown {
  if (isList(next)) {
    // Rows may have moved, so each is compared with the one that showed the same object.
    const rows = new Map((isList(shown) ? shown : []).map((row) => [originOf(row), row]));
    const list = next.map((row) => {
      const source = originOf(row);
      if (!source) return edited(row, undefined, undefined);
      return isSameFormValue(row, rows.get(source)) ? source : edited(row, rows.get(source), source);
    });
    return setSpelling(list, spellingOf(current));
  }
  if (!isPlainObject(next)) return next;
  const source = originOf(next);
  const before = originOf(shown) === source ? shown : undefined;
  if (isRecord(source)) return applyEdits(source, next, before);
  return editedObject(next, before, source ?? (before && !isRecord(current) ? current : undefined));
}

/** Assigns the attributes whose fields differ between `shown` and `next`, in embedded records too. */
export function applyEdits(record: Tracked, next: PlainObject, shown: unknown): Tracked {
  const values: PlainObject = {};
  for (const attribute of planFor(record).writable) {
    const { name } = attribute;
    if (next[name] === undefined || isSameFormValue(next[name], own(shown, name))) continue;
    const value = edited(next[name], own(shown, name), record[name]);
    // An input can't show the difference between '', null and no value, so emptying it again is no change.
    const isEmptied = value === '' || value === null;
    const known = isEmptied && knownValue(record, attribute);
    if (known === undefined && !statusOf(record).isSaving) revert([record, attribute]);
    else values[name] = known === null ? null : value;
  }
  (record as unknown as Model<PlainObject>).assign(values); // Every record is a `Model`.
  return record;
}
