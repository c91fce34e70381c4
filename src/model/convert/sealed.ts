import { isList, isObject } from '../../common/plain-object.js';

/**
 * A stand-in whose fields can be read and set, but which class-transformer takes for a function and doesn't enter.
 * It would follow every path through a value, and among records that hold one another that has no end.
 */
export function sealed(value: unknown): unknown {
  if (isList(value)) return value.map(sealed);
  if (!isObject(value)) return value;
  return new Proxy(() => undefined, {
    get: (_, key): unknown => Reflect.get(value, key),
    set: (_, key, field) => Reflect.set(value, key, field),
  });
}
