import { ExactNumber, rounded } from './exact-number.js';
import { isList, isPlainObject, mapValues, type PlainObject } from './plain-object.js';

// An object's spelling is the wire data that it was made from, with each number in its exact digits. It travels
// with the object, so a value goes back as it came wherever the user has moved it. Parsed JSON has a spelling only
// where it holds a number that parsing has changed.

// A hidden property, since a WeakMap can't be reached through a proxy.
const spellingKey = Symbol('kyrie.spelling');

type Spelt = Partial<Record<typeof spellingKey, unknown>>;

export const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const spellingOf = (value: unknown): unknown =>
  isContainer(value) ? (value as Spelt)[spellingKey] : undefined; // Any object may lack the key.

export function setSpelling<Value extends object>(value: Value, spelling: unknown): Value {
  if (spelling !== spellingOf(value))
    Reflect.defineProperty(value, spellingKey, { value: spelling, writable: true, configurable: true });
  return value;
}

/** Parsed JSON with the numbers directly inside it in their exact digits. */
export const exactly = <Wire>(wire: Wire): Wire => (spellingOf(wire) as Wire | undefined) ?? wire; // It has the same shape.

/** `value`, or the exact number that was parsed to it. */
export const withDigits = (value: unknown, spelt: unknown): unknown =>
  spelt instanceof ExactNumber && spelt.toJSON() === value ? spelt : value;

/** Notes the digits of the number under `key`. */
export function noteDigits(container: object, key: string, number: ExactNumber): void {
  if (!spellingOf(container)) setSpelling(container, isList(container) ? [...container] : { ...container });
  Reflect.set(exactly(container), key, number);
}

/** The fields of both objects, with their digits. Those of `later` win. */
export function mergeFields(earlier: PlainObject | undefined, later: PlainObject): PlainObject {
  const merged = { ...earlier, ...later };
  const hasDigits = spellingOf(earlier) ?? spellingOf(later);
  return hasDigits ? setSpelling(merged, { ...exactly(earlier), ...exactly(later) }) : merged;
}

/** A copy with plain numbers, for a user's function. It keeps the digits as its spelling. */
export function withPlainNumbers(data: unknown): unknown {
  if (!isList(data) && !isPlainObject(data)) return rounded(data);
  const copy = isList(data) ? data.map(withPlainNumbers) : mapValues(data, withPlainNumbers);
  return Object.values(data).some((item) => item instanceof ExactNumber) ? setSpelling(copy, data) : copy;
}

/** The reverse, for what such a function returns. */
export function withExactNumbers(data: unknown): unknown {
  if (![...containersIn(data)].some(spellingOf)) return data;
  const restore = (value: unknown): unknown => {
    const exact = (item: unknown, key: string | number): unknown =>
      restore(withDigits(item, Reflect.get(exactly(value as object), key))); // Called for containers only.
    return isList(value) ? value.map(exact) : isPlainObject(value) ? mapValues(value, exact) : value;
  };
  return restore(data);
}

function containersIn(data: unknown): Set<object> {
  const found = new Set(isContainer(data) ? [data] : []);
  for (const container of found) {
    for (const item of Object.values(container)) if (isList(item) || isPlainObject(item)) found.add(item);
  }
  return found;
}

/**
 * Gives digits to the objects that a user's function has built out of `source`. A number is recognised by its key
 * and value, unless `source` spells that pair in several ways.
 */
export function carryDigits(source: unknown, result: unknown): void {
  const known = new Map<string, unknown>();
  const sources = containersIn(source);
  for (const container of sources) {
    for (const [key, item] of Object.entries(exactly(container))) {
      if (typeof rounded(item) !== 'number') continue;
      const pair = `${key} ${Number(item)}`;
      known.set(pair, known.has(pair) && String(known.get(pair)) !== String(item) ? undefined : item);
    }
  }
  for (const container of containersIn(result)) {
    for (const [key, item] of sources.has(container) ? [] : Object.entries(container)) {
      const number = typeof item === 'number' && known.get(`${key} ${item}`);
      if (number instanceof ExactNumber) noteDigits(container, key, number);
    }
  }
}
