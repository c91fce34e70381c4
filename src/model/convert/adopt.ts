import { hasTag } from '../../common/describe.js';
import { ExactNumber, rounded } from '../../common/exact-number.js';
import { nameFor } from '../../common/naming.js';
import { isList, isObject, ownProperty, type PlainObject } from '../../common/plain-object.js';
import { exactly, setSpelling, spellingOf } from '../../common/spelling.js';
import { planFor, type Conversion, type Plan } from '../plan.js';
import { mayBeOtherFormat, parseDate } from './dates.js';
import { isInstance } from './declared-type.js';
import { decodeScalar, isDigits, unreadable } from './scalars.js';
import { escapeKey, unescapeKey } from './transformer.js';

/** Whether class-transformer, which knows nothing of `keys`, missed a field of an instance that it made. */
function missedAField(instance: PlainObject, wire: PlainObject, plan: Plan): boolean {
  return Object.keys(wire).some((key) => {
    const [given, name] = [escapeKey(key), nameFor(key, plan.naming)];
    return given !== name && (given in instance || (name in instance && instance[name] === undefined));
  });
}

/**
 * Finishes a value that class-transformer made from `wire`: checks its dates, and has the instances that need
 * Kyrie's rules made again. `isConverted` is false where it is still plain data.
 */
export function adopt(
  made: unknown,
  wire: unknown,
  conversion: Conversion,
  rebuild: (plan: Plan, wire: PlainObject) => object,
): { value: unknown; isConverted: boolean } {
  let isConverted = false;
  const visit = (value: unknown, exact: unknown): unknown => {
    const source = rounded(exact);
    const spelling = exactly(source);
    if (isList(value)) {
      const items = value.map((item, index) => visit(item, isList(spelling) ? spelling[index] : undefined));
      return setSpelling(items, isList(source) ? spellingOf(source) : undefined);
    }
    // `@Type(() => String)` and `@Type(() => Number)` round.
    if (exact instanceof ExactNumber && value === String(source)) return exact.digits;
    const isExact = typeof source === 'bigint' || isDigits(source);
    if (isExact && value === Number(source) && !Number.isSafeInteger(value)) return BigInt(source);
    if (!isObject(value)) return value;
    if (!isInstance(value)) {
      const entries = Object.entries(value).map(([key, item]) => [unescapeKey(key), item] as const);
      const fields = Object.fromEntries(
        entries.map(([key, item]) => [key, visit(item, ownProperty(spelling, key))]),
      );
      return setSpelling(fields, isObject(source) ? spellingOf(source) : undefined);
    }
    isConverted = true;
    if (value instanceof Date) {
      // Kyrie reads a leap second and empty text, and names the attribute in the error for anything else.
      if (Number.isNaN(value.getTime())) return decodeScalar(conversion, Date, source);
      // `@Type(() => Date)` reads a time without a zone as local, and makes a date of nearly anything.
      if (typeof source !== 'string' || Date.parse(source) !== value.getTime()) return value;
      const date = parseDate(source);
      if (!date && !mayBeOtherFormat(source)) throw unreadable(conversion, source, 'a date');
      return date ?? value;
    }
    if (!isObject(source) || hasTag(value)) return value;
    const plan = planFor(value, conversion.naming);
    if (plan.isResource || plan.attributes.length > 0 || missedAField(value, source, plan)) {
      return rebuild(plan, source);
    }
    for (const name of Object.keys(value)) {
      Reflect.set(
        value,
        name,
        visit(value[name], ownProperty(spelling, plan.transformer?.wireNames.get(name) ?? name)),
      );
    }
    return setSpelling(value, spelling);
  };
  const value = visit(made, wire);
  return { value, isConverted };
}
