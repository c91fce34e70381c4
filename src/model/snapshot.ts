import { isList, isPlainObject, own, setOwn, type PlainObject } from '../common/plain-object.js';
import { planFor } from './plan.js';
import { isRecord, stateOf, type Tracked } from './record-state.js';
import { classOf } from './registry.js';

const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The objects that a walk is inside of. */
interface Parents {
  readonly value: object;
  readonly outer: Parents | undefined;
}

/** An object such as a `Blob` or `URL`, whose contents are not in its properties. */
export function isOpaque(value: object): boolean {
  return !isPlainObject(value) && (Symbol.toStringTag in value || Object.keys(value).length === 0);
}

/** A deep copy that later edits don't reach. Embedded records track themselves, so they are not copied. */
export function snapshot(value: unknown, parents?: Parents): unknown {
  if (!isContainer(value)) return value;
  for (let link = parents; link; link = link.outer) if (link.value === value) return value;
  const inner = { value, outer: parents };
  if (isList(value)) return value.map((item) => (isContainer(item) ? snapshot(item, inner) : item));
  if (!isPlainObject(value)) return copyInstance(value, (item) => snapshot(item, inner));
  const copy = { ...value };
  for (const key in copy) {
    const item = copy[key];
    if (isContainer(item)) copy[key] = snapshot(item, inner);
  }
  return copy;
}

function copyInstance(value: object, copy: (item: unknown) => unknown): unknown {
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
  // A Buffer's own `slice` shares its memory.
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (isRecord(value) || Symbol.toStringTag in value || (isOpaque(value) && 'toJSON' in value)) return value;
  const result = Object.create(Reflect.getPrototypeOf(value)) as PlainObject;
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

/** Equality by value. An `undefined` field equals an absent one, and a literal an instance with its fields. */
export function isSame(first: unknown, second: unknown, parents: unknown[] = []): boolean {
  if (first === second || Object.is(first, second)) return true;
  if (!isContainer(first) || !isContainer(second)) return false;
  if (isRecord(first) || isRecord(second)) {
    if (!isRecord(first) || !isRecord(second) || !isSameRecord(first, second)) return false;
    if (stateOf(first).serial === stateOf(second).serial) return true;
  }
  if (parents.includes(first)) return true;
  const [a, b] = [comparable(first), comparable(second)];
  if (!isContainer(a) || !isContainer(b)) return Object.is(a, b);
  const within = [...parents, first];
  if (isList(a) || isList(b)) {
    return isList(a) && isList(b) && a.length === b.length && a.every((x, i) => isSame(x, b[i], within));
  }
  if (Symbol.toStringTag in a || Symbol.toStringTag in b) return false;
  if (!isPlainObject(a) && !isPlainObject(b) && classOf(a) !== classOf(b)) return false;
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
