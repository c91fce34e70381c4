import { hasTag } from '../common/describe.js';
import { ExactNumber } from '../common/exact-number.js';
import { isList, isPlainObject, ownProperty, setOwn, type PlainObject } from '../common/plain-object.js';
import { isContainer, setSpelling, spellingOf } from '../common/spelling.js';
import { isReference, isSameRecord } from './identity.js';
import { isRecord, serialOf, type Tracked } from './record-state.js';
import { classOf } from './registry.js';

/** An object such as a `Blob` or `URL`, whose contents are not in its properties. */
export function isOpaque(value: object): boolean {
  return !isPlainObject(value) && (hasTag(value) || Object.keys(value).length === 0);
}

/** A copy of one level. An object that can't be copied, or a record, which tracks itself, is given back as it is. */
function shallowCopy(value: object): object {
  if (isList(value)) return value.slice();
  if (isPlainObject(value)) return { ...value };
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map(value);
  // A Buffer's own `slice` shares its memory.
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (isRecord(value) || hasTag(value) || (isOpaque(value) && 'toJSON' in value)) return value;
  const copy = Object.create(Reflect.getPrototypeOf(value)) as PlainObject;
  for (const key of Object.keys(value)) setOwn(copy, key, Reflect.get(value, key));
  return copy;
}

/** Replaces the objects directly inside a container. `context` spares the hot path a closure. */
function replaceChildren<Context>(
  container: object,
  replace: (child: object, context: Context) => unknown,
  context: Context,
): void {
  if (isList(container)) {
    for (let index = 0; index < container.length; index++) {
      const item = container[index];
      if (isContainer(item)) container[index] = replace(item, context);
    }
  } else if (container instanceof Set) {
    const items: unknown[] = [...container];
    replaceChildren(items, replace, context);
    container.clear();
    for (const item of items) container.add(item);
  } else if (container instanceof Map) {
    for (const [key, item] of container) if (isContainer(item)) container.set(key, replace(item, context));
  } else if (!ArrayBuffer.isView(container)) {
    const object = container as PlainObject; // Any other object is walked by its keys.
    for (const key in object) {
      const item = object[key];
      if (isContainer(item) && Object.hasOwn(object, key)) object[key] = replace(item, context);
    }
  }
}

function copyWithSpelling(value: object): object {
  const [copy, spelling] = [shallowCopy(value), spellingOf(value)];
  return spelling === undefined ? copy : setSpelling(copy, spelling);
}

const tooDeep = new RangeError();

function copyTree(value: object, depth: number): object {
  if (depth > 32) throw tooDeep;
  const copy = copyWithSpelling(value);
  if (copy !== value) replaceChildren(copy, copyTree, depth + 1);
  return copy;
}

/** The slower way, for data with cycles or long chains: each object is copied once, and one after another. */
function copyGraph(root: object): unknown {
  const copies = new Map<object, object>();
  const copyOnce = (value: object): unknown =>
    copies.get(value) ?? copies.set(value, copyWithSpelling(value)).get(value);
  const result = copyOnce(root);
  for (const [original, copy] of copies) if (copy !== original) replaceChildren(copy, copyOnce, undefined);
  return result;
}

/** A deep copy that later edits don't reach. Embedded records track themselves, so they are not copied. */
export function snapshot(value: unknown): unknown {
  if (!isContainer(value)) return value;
  try {
    return copyTree(value, 0);
  } catch (error) {
    if (error !== tooDeep) throw error;
    return copyGraph(value);
  }
}

function comparable(value: object): unknown {
  if (value instanceof Date) return value.getTime();
  if (value instanceof ExactNumber) return value.digits;
  if (value instanceof Set || value instanceof Map || value instanceof Uint8Array) return [...value];
  const { toJSON } = value as { toJSON?: unknown }; // Tested below.
  return typeof toJSON === 'function' && isOpaque(value) ? toJSON.call(value) : value;
}

/** Equality by value. An `undefined` field equals an absent one, and a literal an instance with its fields. */
export function isSame(first: unknown, second: unknown, compared?: Map<object, object[]>): boolean {
  if (first === second || Object.is(first, second)) return true;
  if (!isContainer(first) || !isContainer(second)) return false;
  if (isRecord(first) || isRecord(second)) {
    if (!isRecord(first) || !isRecord(second)) return false;
    if (serialOf(first) === serialOf(second)) return true;
    if (!isSameRecord(first, second)) return false;
    if (isReference(first)) return true;
  }
  const [a, b] = [comparable(first), comparable(second)];
  if (!isContainer(a) || !isContainer(b)) return Object.is(a, b);
  // Each pair is compared once, which ends cycles. A difference in it is found by that first comparison.
  const partners = (compared ??= new Map<object, object[]>()).get(first) ?? [];
  if (partners.includes(second)) return true;
  compared.set(first, [...partners, second]);
  if (isList(a) || isList(b)) {
    return isList(a) && isList(b) && a.length === b.length && a.every((x, i) => isSame(x, b[i], compared));
  }
  if (hasTag(a) || hasTag(b)) return false;
  if (!isPlainObject(a) && !isPlainObject(b) && classOf(a) !== classOf(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) =>
    isSame(ownProperty(a, key), ownProperty(b, key), compared),
  );
}

/** The records directly inside a value. */
export function recordsIn(value: unknown): Tracked[] {
  const found: Tracked[] = [];
  let seen: Set<object> | undefined;
  function visit(item: unknown): void {
    if (isRecord(item)) found.push(item);
    else if (isContainer(item) && !(item instanceof Date || ArrayBuffer.isView(item) || seen?.has(item))) {
      (seen ??= new Set()).add(item);
      const isCollection = isList(item) || item instanceof Set || item instanceof Map;
      for (const inner of isCollection ? item.values() : Object.values(item)) visit(inner);
    }
  }
  visit(value);
  return found;
}

/** Those of them that are saved with their owner. */
export const embeddedIn = (value: unknown): Tracked[] =>
  recordsIn(value).filter((record) => !isReference(record));

/** Puts other records in the place of those directly inside a value. It changes the value, and returns it. */
export function replaceRecords(
  value: unknown,
  replace: (record: Tracked) => Tracked,
  seen = new Set<unknown>(),
): unknown {
  if (isRecord(value)) return replace(value);
  if (!isContainer(value) || seen.has(value)) return value;
  replaceChildren(value, (child) => replaceRecords(child, replace, seen.add(value)), undefined);
  return value;
}

/** Gives a value that stays in place the spelling of an equal one that has just arrived. */
export function takeSpelling(value: unknown, fresh: unknown, seen = new Set<unknown>()): void {
  if (
    !isContainer(value) ||
    !isContainer(fresh) ||
    isRecord(value) ||
    ArrayBuffer.isView(value) ||
    seen.has(value)
  )
    return;
  seen.add(setSpelling(value, spellingOf(fresh)));
  for (const [key, item] of Object.entries(value)) takeSpelling(item, Reflect.get(fresh, key), seen);
}
