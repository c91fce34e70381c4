import { isObject, ownProperty, type PlainObject } from '../common/plain-object.js';
import { exactly, mergeFields, setSpelling, spellingOf } from '../common/spelling.js';
import type { Attribute, Plan } from './plan.js';

// An attribute may have a nested place on the wire, as with `key: ['metadata', 'name']`. Its value is copied to a
// flat key as data arrives, and moved back as data leaves, so that all the code in between sees flat fields.

const valueAt = (wire: unknown, path: readonly string[]): unknown => path.reduce(ownProperty, wire);

/** A copy of `holder` with a value at a nested place. `undefined` makes no object on the way. */
function withValueAt(holder: unknown, [step, ...rest]: readonly string[], value: unknown): unknown {
  if (step === undefined) return value;
  if (value === undefined && !isObject(holder)) return holder;
  const inner = withValueAt(ownProperty(holder, step), rest, value);
  const { [step]: _replaced, ...others } = isObject(holder) ? holder : {};
  return inner === undefined ? others : { ...(isObject(holder) && holder), [step]: inner };
}

/** Arriving data, with each nested attribute's value under its flat key too. */
export function flattened({ nested }: Plan, wire: PlainObject): PlainObject {
  let flat = wire;
  for (const { readKey, readPath } of nested) {
    const parent = valueAt(wire, readPath.slice(0, -1));
    const [value, exact] = [parent, exactly(parent)].map((each) => valueAt(each, readPath.slice(-1)));
    if (value === undefined) continue;
    flat = mergeFields(flat, setSpelling({ [readKey]: value }, spellingOf(parent) && { [readKey]: exact }));
  }
  return flat;
}

/** Whether the server has set an object on the way to an attribute to `null`. */
export const isBelowNull = (wire: PlainObject, { readPath }: Attribute): boolean =>
  readPath.some((_, length) => length > 0 && valueAt(wire, readPath.slice(0, length)) === null);

/** Leaving data, with each flat key moved to its nested place. */
export function nestedAgain({ nested }: Plan, fields: PlainObject): PlainObject {
  let data: unknown = fields;
  for (const { readKey, readPath, writeKey, writePath } of nested) {
    // A filter on an attribute goes by the key that the attribute is read from.
    for (const [key, path] of [
      [writeKey, writePath],
      [readKey, readPath],
    ] as const) {
      const value = ownProperty(data, key);
      if (value !== undefined) data = withValueAt(withValueAt(data, [key], undefined), path, value);
    }
  }
  return data as PlainObject; // A path has at least one step, so the whole stays an object.
}

/** Data without the values of the nested attributes. */
export function withoutNested({ nested }: Plan, wire: PlainObject): PlainObject {
  return nested.reduce((data, { readPath }) => withValueAt(data, readPath, undefined) as PlainObject, wire); // As above.
}

/** A path from an error message, with the steps to a nested attribute as its flat key. */
export function withFlatKey({ nested }: Plan, path: readonly string[]): readonly string[] {
  const steps = nested
    .flatMap(({ writePath, readPath }) => [writePath, readPath])
    .find((each) => each.length > 1 && each.every((step, index) => step === path[index]));
  return steps ? [steps.join('\0'), ...path.slice(steps.length)] : path;
}
