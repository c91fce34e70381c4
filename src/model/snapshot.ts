import { hasTag } from '../common/describe.js';
import { ExactNumber } from '../common/exact-number.js';
import { isList, isPlainObject, own, setOwn, type PlainObject } from '../common/plain-object.js';
import { isContainer, setSpelling, spellingOf } from '../common/spelling.js';
import { isReference, isSameRecord } from './identity.js';
import { isRecord, serialOf, type Tracked } from './record-state.js';
import { classOf } from './registry.js';

/** The objects that a walk is inside of. */
interface Parents {
  readonly value: object;
  readonly outer: Parents | undefined;
}

/** An object such as a `Blob` or `URL`, whose contents are not in its properties. */
export function isOpaque(value: object): boolean {
  return !isPlainObject(value) && (hasTag(value) || Object.keys(value).length === 0);
}

/** A deep copy that later edits don't reach. Embedded records track themselves, so they are not copied. */
export function snapshot(value: unknown, parents?: Parents): unknown {
  if (!isContainer(value)) return value;
  for (let link = parents; link; link = link.outer) if (link.value === value) return value;
  if (isLinkable(value)) return copyGraph(value, { value, outer: parents });
  const copy = copyContainer(value, { value, outer: parents });
  const spelling = spellingOf(value);
  return spelling === undefined ? copy : setSpelling(copy, spelling);
}

/** Objects with a type and an id, such as JSON:API's, may hold one another in long chains and in cycles. */
export const isLinkable = (value: object): value is PlainObject =>
  'id' in value && 'type' in value && isPlainObject(value);

/** Copies each of them once, and one after another. */
function copyGraph(root: PlainObject, parents: Parents): object {
  const copies = new Map([[root, { ...root }]]);
  const copyItem = (item: unknown): unknown => {
    if (!isContainer(item) || !isLinkable(item)) return snapshot(item, parents);
    return copies.get(item) ?? copies.set(item, { ...item }).get(item);
  };
  for (const [original, copy] of copies) {
    setSpelling(copy, spellingOf(original));
    for (const [key, item] of Object.entries(copy))
      copy[key] = isList(item) ? setSpelling(item.map(copyItem), spellingOf(item)) : copyItem(item);
  }
  return copies.get(root) ?? root;
}

function copyContainer(value: object, parents: Parents): object {
  if (isList(value)) return value.map((item) => (isContainer(item) ? snapshot(item, parents) : item));
  if (!isPlainObject(value)) return copyInstance(value, (item) => snapshot(item, parents));
  const copy = { ...value };
  for (const key in copy) {
    const item = copy[key];
    if (isContainer(item)) copy[key] = snapshot(item, parents);
  }
  return copy;
}

function copyInstance(value: object, copy: (item: unknown) => unknown): object {
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
  // A Buffer's own `slice` shares its memory.
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (isRecord(value) || hasTag(value) || (isOpaque(value) && 'toJSON' in value)) return value;
  const result = Object.create(Reflect.getPrototypeOf(value)) as PlainObject;
  for (const key of Object.keys(value)) setOwn(result, key, copy(Reflect.get(value, key)));
  return result;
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
  return Object.keys({ ...a, ...b }).every((key) => isSame(own(a, key), own(b, key), compared));
}

/** The records directly inside a value. */
export function recordsIn(value: unknown, seen?: Set<unknown>): Tracked[] {
  if (!isContainer(value) || value instanceof Date || ArrayBuffer.isView(value) || seen?.has(value))
    return [];
  if (isRecord(value)) return [value];
  (seen ??= new Set()).add(value);
  const items = value instanceof Set || value instanceof Map ? [...value.values()] : Object.values(value);
  return items.flatMap((item) => recordsIn(item, seen));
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
  if (!isContainer(value) || ArrayBuffer.isView(value) || seen.has(value)) return value;
  seen.add(value);
  const replaced = (item: unknown): unknown => replaceRecords(item, replace, seen);
  if (value instanceof Set) return new Set(Array.from(value, replaced));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, replaced(item)]));
  for (const [key, item] of Object.entries(value)) Reflect.set(value, key, replaced(item));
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
