import { describe, kindOf } from './describe.js';
import { ParamError } from './errors.js';
import { ExactNumber } from './exact-number.js';
import { isList, type PlainObject } from './plain-object.js';
import { isContainer, noteDigits, setSpelling, spellingOf } from './spelling.js';

/** Deeper JSON is refused, so that every later walk over it can recurse. */
export const maxDepth = 500;
const maxDigits = 4096;

const newMarker = (): string => `number${Math.random().toString(36).slice(2)}:`;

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

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** Whether a decimal may not print as it is written. It looks only at the dots, which is ten times as fast as parsing. */
function mayLoseDigits(text: string): boolean {
  for (let dot = text.indexOf('.'); dot !== -1; dot = text.indexOf('.', dot + 1)) {
    let end = dot + 1;
    while (isDigit(text.charCodeAt(end))) end++;
    const next = text.charCodeAt(end);
    // Only a comma, a closing bracket or a space can follow a number. This skips the dots in timestamps.
    if (next !== 44 && next !== 93 && next !== 125 && next > 32) continue;
    let start = dot;
    while (isDigit(text.charCodeAt(start - 1))) start--;
    if (text[end - 1] === '0' || end - dot > 7 || end - start > 16) return true;
  }
  return /\d[eE][-+]?\d+[\s,\]}]/.test(text);
}

/** Replaces the numbers in valid JSON. Strings are skipped by searching, as a pattern overflows on a long one. */
function replaceNumbers(text: string, replace: (digits: string) => string | undefined): string {
  const token = /"|-?\d[\d.eE+-]*/g;
  let [result, copied] = ['', 0];
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const replacement = match[0] !== '"' && replace(match[0]);
    if (replacement)
      [result, copied] = [result + text.slice(copied, match.index) + replacement, token.lastIndex];
    for (let isOpen = match[0] === '"'; isOpen;) {
      const quote = text.indexOf('"', token.lastIndex);
      let escapes = 0;
      while (text[quote - escapes - 1] === '\\') escapes++;
      isOpen = escapes % 2 === 1;
      token.lastIndex = quote + 1;
    }
  }
  return copied ? result + text.slice(copied) : text;
}

/**
 * `JSON.parse`, except that an integer past 2^53 becomes a `bigint`, and the digits of other numbers are kept as
 * the spelling of the object that holds them. The outermost object then has a spelling too, to show that.
 */
export function parseJson(text: string, toInteger: (digits: string) => unknown = BigInt): unknown {
  const value: unknown = JSON.parse(text);
  if (!mayBeRounded(value, 1) && !mayLoseDigits(text)) return value;
  const marker = newMarker();
  const isLarge = (digits: string): boolean =>
    /^-?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits));
  const marked = replaceNumbers(text, (digits) =>
    isLarge(digits) || String(Number(digits)) !== digits ? `"${marker}${digits}"` : undefined,
  );
  if (marked === text) return value;
  let hasDigits = false as boolean; // The compiler doesn't see `revive` set it.
  function revive(container: PlainObject): void {
    let exact: [string, string][] | undefined;
    for (const key in container) {
      const item = container[key];
      if (isContainer(item)) revive(item as PlainObject); // A list is walked by its keys too.
      if (typeof item !== 'string' || !item.startsWith(marker)) continue;
      const digits = item.slice(marker.length);
      if (!isLarge(digits)) (exact ??= []).push([key, digits]);
      else if (digits.length > maxDigits)
        throw new RangeError(`an integer has more than ${maxDigits} digits`);
      container[key] = isLarge(digits) ? toInteger(digits) : Number(digits);
    }
    for (const [key, digits] of exact ?? []) noteDigits(container, key, new ExactNumber(digits));
    hasDigits ||= exact !== undefined;
  }
  const holder = { root: JSON.parse(marked) as unknown };
  revive(holder);
  const { root } = holder;
  if (hasDigits && isContainer(root) && !spellingOf(root))
    setSpelling(root, isList(root) ? [...root] : { ...root });
  return root;
}

/** `JSON.stringify`, except that a `bigint` or an exact number keeps its digits, and no value silently turns into `null` or `{}`. */
export function stringifyJson(value: unknown): string {
  let marker: string | undefined;
  const mark = (number: bigint | ExactNumber): string => (marker ??= newMarker()) + number.toString();
  const text = JSON.stringify(value, function (this: PlainObject, key, converted: unknown): unknown {
    // Read from the holder, because applications often give `BigInt` a `toJSON`.
    const item = this[key];
    if (typeof item === 'bigint' || item instanceof ExactNumber) return mark(item);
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
  return marker ? text.replace(new RegExp(`"${marker}([^"]+)"`, 'g'), '$1') : text;
}
