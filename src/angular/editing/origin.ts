import { isList, isObject, isPlainObject, ownProperty } from '../../common/plain-object.js';
import { isRecord } from '../../model/record-state.js';
import { isSame } from '../../model/snapshot.js';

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
  return Object.keys({ ...a, ...b }).every((key) =>
    isSameFormValue(ownProperty(a, key), ownProperty(b, key)),
  );
}

/** Whether a field shows what a form shows for no value. */
export function isBlankField(value: unknown): boolean {
  if (isList(value)) return value.length === 0;
  if (isPlainObject(value)) return !isRecord(originOf(value)) && Object.values(value).every(isBlankField);
  return value === undefined || value === null || value === '';
}
