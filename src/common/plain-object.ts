export type PlainObject = Record<string, unknown>;

export function isObject(value: unknown): value is PlainObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is PlainObject {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The last test admits objects from another realm, such as Jest's sandbox or an iframe.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** `Array.isArray` without the `any[]` that it narrows to. */
export const isList: (value: unknown) => value is unknown[] = Array.isArray;

/** Reads a key that came from outside, where `constructor` must not find the prototype's. */
export function ownProperty(object: unknown, key: string): unknown {
  return isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a key that came from outside, where `__proto__` must not replace the prototype. */
export function setOwn(object: PlainObject, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

export function mapValues(object: PlainObject, map: (value: unknown, key: string) => unknown): PlainObject {
  const result: PlainObject = {};
  for (const key of Object.keys(object)) setOwn(result, key, map(object[key], key));
  return result;
}

/** `base` with the entries of `overrides` that are not `undefined`. */
export function withDefined<Base extends object, Overrides extends object>(
  base: Base,
  overrides: Overrides | undefined,
): Base & Overrides {
  const result: PlainObject = { ...(base as object) };
  for (const [key, value] of Object.entries(overrides ?? {}))
    if (value !== undefined) setOwn(result, key, value);
  // The loop forgets the keys.
  return result as Base & Overrides;
}

/** Reads `a.b.0`. A key that holds a dot itself, such as `@odata.nextLink`, is found too. */
export function readPath(value: unknown, path: string): unknown {
  const child = (key: string): unknown =>
    isList(value) ? value.at(Number(key) || (key === '0' ? 0 : Infinity)) : ownProperty(value, key);
  const whole = child(path);
  if (whole !== undefined) return whole;
  for (let dot = path.indexOf('.'); dot !== -1; dot = path.indexOf('.', dot + 1)) {
    const head = child(path.slice(0, dot));
    if (head !== undefined) return readPath(head, path.slice(dot + 1));
  }
  return undefined;
}
