import type { FieldTree } from '@angular/forms/signals';
import {
  isList,
  isPlainObject,
  mapValues,
  ownProperty,
  type PlainObject,
} from '../../common/plain-object.js';
import { isRecord } from '../../model/record-state.js';
import type { Blanks } from '../editing/form-value.js';
import { origin, originOf } from '../editing/origin.js';

/** Any field of a form. */
export type AnyField = FieldTree<unknown>;

export const childOf = (field: AnyField, key: string): AnyField | undefined =>
  Reflect.get(field, key) as AnyField | undefined; // A field's properties are its children.

/** The field at the end of the steps, or else the last one on the way. */
export const fieldAt = (root: AnyField, steps: readonly string[]): AnyField =>
  steps.reduce((field, step) => childOf(field, step) ?? field, root);

/** A field and all that it holds, each with its path without indexes. */
export function* fieldsIn(field: AnyField, path: readonly string[] = []): Generator<[AnyField, string]> {
  yield [field, path.join('.')];
  const value = field().value();
  if (!isList(value) && !isPlainObject(value)) return;
  for (const key of Object.keys(value)) {
    const child = childOf(field, key);
    if (child) yield* fieldsIn(child, isList(value) ? path : [...path, key]);
  }
}

const isBound = (field: AnyField): boolean => field().formFieldBindings().length > 0;

/** Whether the page has an input for a field. While it has none at all, every field counts. */
export function hasInput(root: AnyField, steps: readonly string[]): boolean {
  const holdsInput = (field: AnyField): boolean => [...fieldsIn(field)].some(([each]) => isBound(each));
  const isInsideInput = steps.some((_, index) => isBound(fieldAt(root, steps.slice(0, index))));
  return isInsideInput || holdsInput(fieldAt(root, steps)) || !holdsInput(root);
}

const blankByInputType = new Map<unknown, unknown>([
  ['number', null],
  ['range', null],
  ['checkbox', false],
]);

/** A class seldom says at run time that an attribute is a number, but the input that it is bound to does. */
export function blanksOfInputs(root: AnyField): Blanks {
  const blanks = new Map<string, unknown>();
  for (const [field, path] of fieldsIn(root)) {
    const type: unknown = Reflect.get(field().formFieldBindings()[0]?.element ?? {}, 'type');
    if (blankByInputType.has(type)) blanks.set(path, blankByInputType.get(type));
  }
  return blanks;
}

export function markAsPristine(field: AnyField): void {
  // Signal Forms has this method, but not in its types. `reset` would also rewrite the text being typed.
  const state = field() as ReturnType<AnyField> & { markAsPristine?(): void };
  if (state.markAsPristine) state.markAsPristine();
  else if (state.dirty()) state.reset();
}

/** For each row, the earlier row that showed the same record, or else the one that was in its place. */
function earlierRows(rows: readonly unknown[], earlier: readonly unknown[]): unknown[] {
  const byRecord = new Map(earlier.map((row) => [originOf(row), row]));
  const matched = rows.map((row) => {
    const source = originOf(row);
    const found = isRecord(source) ? byRecord.get(source) : undefined;
    byRecord.delete(source);
    return found;
  });
  const taken = new Set(matched);
  return matched.map((row, index) => row ?? (taken.has(earlier[index]) ? undefined : earlier[index]));
}

/**
 * The new value, with the parts of the earlier one that haven't changed. A changed row keeps the symbol that
 * Signal Forms knows it by, or its inputs would be made anew and lose the focus.
 */
export function reusing(value: unknown, earlier: unknown): unknown {
  if (isList(value) && isList(earlier)) {
    const counterparts = earlierRows(value, earlier);
    const rows = value.map((row, index) => reusing(row, counterparts[index]));
    return rows.length === earlier.length && rows.every((row, index) => row === earlier[index])
      ? earlier
      : rows;
  }
  if (!isPlainObject(value) || !isPlainObject(earlier)) return value;
  const fields = mapValues(value, (item, key) => reusing(item, ownProperty(earlier, key)));
  const isUnchanged = Object.keys({ ...fields, ...earlier }).every((key) =>
    Object.is(ownProperty(fields, key), ownProperty(earlier, key)),
  );
  if (isUnchanged && originOf(value) === originOf(earlier)) return earlier;
  const result: PlainObject = { ...earlier, ...value, ...fields };
  if (!originOf(value)) Reflect.deleteProperty(result, origin);
  for (const key of Object.keys(earlier))
    if (!Object.hasOwn(fields, key)) Reflect.deleteProperty(result, key);
  return result;
}
