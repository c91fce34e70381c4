import { isPlainObject, type PlainObject } from '../../common/plain-object.js';
import type { ValueType } from '../options.js';
import { planFor, planOf, type Conversion, type Plan } from '../plan.js';
import type { Class } from '../registry.js';
import { attempt } from '../../common/attempt.js';

const scalars: unknown[] = [Date, BigInt, String, Number, Boolean, Object, Array, undefined];

export const isNestedClass = (type: ValueType | undefined): type is Class => !scalars.includes(type);

export const isInstance = (value: object): boolean => !isPlainObject(value);

export function itemType(declared: ValueType | readonly [ValueType] | undefined): ValueType | undefined {
  return typeof declared === 'object' ? declared[0] : declared;
}

/** The type that an attribute declares for a value that the user gave, or for the items of a list. */
export function declaredType({ type, naming }: Conversion, value: unknown): ValueType | undefined {
  if (!type) return undefined;
  // A function that chooses by the wire value looks for the keys as the wire spells them.
  const sample =
    type.length > 0 && isPlainObject(value)
      ? { ...Object.fromEntries(Object.entries(value).map(([key, item]) => [naming(key), item])), ...value }
      : value;
  const declared = type.length === 0 ? type(sample) : attempt(() => type(sample));
  return itemType(declared);
}

/** The conversion for the items of a list. A function that gave no `[Class]` for it is asked for each item. */
export function itemConversion(conversion: Conversion, list: unknown[]): Conversion {
  const declared = conversion.type?.length ? attempt(() => conversion.type?.(list)) : undefined;
  return typeof declared === 'object' ? { ...conversion, type: () => declared[0] } : conversion;
}

/** The plan of an object's own class, or for a literal, that of the class declared for it. */
export function planOfValue(conversion: Conversion, value: PlainObject): Plan | undefined {
  const { naming } = conversion;
  if (isInstance(value)) return planFor(value, naming);
  const type = declaredType(conversion, value);
  return isNestedClass(type) ? planOf(type, naming) : undefined;
}
