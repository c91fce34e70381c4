import { describe, kindOf } from './describe.js';
import { ParamError } from './errors.js';
import { isList, type PlainObject } from './plain-object.js';

/** Deeper JSON is refused, so that every later walk over it can recurse. */
export const maxDepth = 500;
const maxDigits = 4096;

const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const newMarker = (): string => `bigint${Math.random().toString(36).slice(2)}:`;

/** A list, or an object whose keys are its contents; not a promise, bytes or another built-in. */
export function isData(value: unknown): value is object {
  return typeof value === 'object' && (isList(value) || kindOf(value) === 'Object');
}

/** Whether parsing may have rounded an integer. Checks the depth on the way. */
function mayBeRounded(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object' || value === null) return false;
  if (depth > maxDepth) throw new RangeError(`it is nested more than ${maxDepth} deep`);
  let found = false;
  if (isList(value)) {
    for (const item of value) if (mayBeRounded(item, depth + 1)) found = true;
  } else {
    // Parsed JSON holds only lists and plain objects.
    const object = value as PlainObject;
    for (const key in object) if (mayBeRounded(object[key], depth + 1)) found = true;
  }
  return found;
}

/** `JSON.parse`, except that an integer past 2^53 becomes a `bigint`. */
export function parseJson(text: string, toInteger: (digits: string) => unknown = BigInt): unknown {
  const value: unknown = JSON.parse(text);
  if (!mayBeRounded(value, 1)) return value;
  const marker = newMarker();
  const marked = text.replace(stringOrNumber, (token) => {
    if (!/^-?\d+$/.test(token) || Number.isSafeInteger(Number(token))) return token;
    if (token.length > maxDigits) throw new RangeError(`an integer has more than ${maxDigits} digits`);
    return `"${marker}${token}"`;
  });
  return JSON.parse(marked, (_, item: unknown) =>
    typeof item === 'string' && item.startsWith(marker) ? toInteger(item.slice(marker.length)) : item,
  );
}

/** `JSON.stringify`, except that a `bigint` keeps its digits and no value silently turns into `null` or `{}`. */
export function stringifyJson(value: unknown): string {
  let marker: string | undefined;
  const mark = (integer: bigint): string => (marker ??= newMarker()) + integer.toString();
  const text = JSON.stringify(value, function (this: PlainObject, key, converted: unknown): unknown {
    // Read from the holder, because applications often give `BigInt` a `toJSON`.
    const item = this[key];
    if (typeof item === 'bigint') return mark(item);
    if (typeof converted === 'bigint') return mark(converted);
    if (converted instanceof Set) return [...converted];
    if (converted instanceof Map) return Object.fromEntries(converted);
    const isLost =
      typeof item === 'number' || item instanceof Date
        ? !Number.isFinite(Number(item))
        : typeof converted === 'object'
          ? converted !== null && !isData(converted)
          : typeof converted === 'function' && converted === value;
    if (isLost)
      throw new ParamError(`${key ? `"${key}"` : 'The body'} is ${describe(item)}, which JSON can't hold`);
    return converted;
  });
  return marker ? text.replace(new RegExp(`"${marker}(-?\\d+)"`, 'g'), '$1') : text;
}
