import { isList, isPlainObject, own, setOwn, type PlainObject } from '../common/plain-object.js';
import { planFor } from './plan.js';
import { isRecord, stateOf, type Tracked } from './record-state.js';

const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** An object such as a `Blob` or `URL`, whose contents are not in its properties. */
export function isOpaque(value: object): boolean {
  return !isPlainObject(value) && (Symbol.toStringTag in value || Object.keys(value).length === 0);
}

/** A deep copy that later edits don't reach. Embedded records track themselves, so they are not copied. */
export function snapshot(value: unknown, parents: unknown[] = []): unknown {
  if (!isContainer(value)) return value;
  if (value instanceof Date) return new Date(value.getTime());
  if (isRecord(value) || parents.includes(value)) return value;
  parents.push(value);
  const result = copyOf(value, (item) => (isContainer(item) ? snapshot(item, parents) : item));
  parents.pop();
  return result;
}

function copyOf(value: object, copy: (item: unknown) => unknown): unknown {
  if (isList(value)) return value.map(copy);
  let result: PlainObject = {};
  if (!isPlainObject(value)) {
    if (value instanceof Set) return new Set(Array.from(value, copy));
    if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
    // A Buffer's own `slice` shares its memory.
    if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
    if (Symbol.toStringTag in value) return value;
    if (isOpaque(value) && 'toJSON' in value) return value;
    result = Object.create(Reflect.getPrototypeOf(value)) as PlainObject;
  }
  for (const key of Object.keys(value)) setOwn(result, key, copy(Reflect.get(value, key)));
  return result;
}

export function idOf(record: Tracked): unknown {
  const { id } = planFor(record);
  const value = id && record[id.name];
  return value === null || value === '' ? undefined : value;
}

export function isSameRecord(a: Tracked, b: Tracked): boolean {
  if (stateOf(a).serial === stateOf(b).serial) return true;
  return planFor(a) === planFor(b) && idOf(a) !== undefined && isSame(idOf(a), idOf(b));
}

function comparable(value: object): unknown {
  if (value instanceof Date) return value.getTime();
  if (value instanceof Set || value instanceof Map || value instanceof Uint8Array) return [...value];
  const { toJSON } = value as { toJSON?: unknown }; // Tested below.
  return typeof toJSON === 'function' && isOpaque(value) ? toJSON.call(value) : value;
}

/** Equality by value. An `undefined` field equals an absent one, and records are equal if they are one record. */
export function isSame(first: unknown, second: unknown, parents: unknown[] = []): boolean {
  if (first === second || Object.is(first, second)) return true;
  if (!isContainer(first) || !isContainer(second)) return false;
  if (isRecord(first) || isRecord(second)) {
    return isRecord(first) && isRecord(second) && isSameRecord(first, second);
  }
  if (parents.includes(first)) return true;
  const [a, b] = [comparable(first), comparable(second)];
  if (!isContainer(a) || !isContainer(b)) return Object.is(a, b);
  const within = [...parents, first];
  if (isList(a) || isList(b)) {
    return isList(a) && isList(b) && a.length === b.length && a.every((x, i) => isSame(x, b[i], within));
  }
  if (Symbol.toStringTag in a || Symbol.toStringTag in b) return false;
  return Object.keys({ ...a, ...b }).every((key) => isSame(own(a, key), own(b, key), within));
}

/** The records directly inside a value. */
export function recordsIn(value: unknown, seen = new Set<unknown>()): Tracked[] {
  if (isRecord(value)) return [value];
  if (!isContainer(value) || ArrayBuffer.isView(value) || seen.has(value)) return [];
  seen.add(value);
  const items = value instanceof Set || value instanceof Map ? [...value.values()] : Object.values(value);
  return items.flatMap((item) => recordsIn(item, seen));
}
