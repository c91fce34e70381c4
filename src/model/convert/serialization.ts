import { Transform } from 'class-transformer';
import { isList, isPlainObject, mapValues } from '../../common/plain-object.js';
import type { Plan } from '../plan.js';
import { toInspectable, toJson, visibleValue } from './printable.js';
import { ownTransforms } from './transformer-store.js';

type Inspect = (value: unknown, options: object) => string;

function withoutBigints(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (isList(value)) return value.map(withoutBigints);
  return isPlainObject(value) ? mapValues(value, withoutBigints) : value;
}

function addMethod(prototype: object, name: PropertyKey, value: unknown): void {
  if (!(name in prototype))
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}

/**
 * `plainToInstance`, which Nest calls for a `@Body()`, skips a getter only on the class's own prototype. A key such
 * as `errors` would make it assign to an inherited one, which throws.
 */
function repeatInheritedGetters(prototype: object): void {
  const seen = new Set(Object.getOwnPropertyNames(prototype));
  for (let parent = Reflect.getPrototypeOf(prototype); parent; parent = Reflect.getPrototypeOf(parent)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(parent))) {
      if (!seen.has(name) && member.get && !member.set) Object.defineProperty(prototype, name, member);
      seen.add(name);
    }
  }
}

/** Keeps secrets, nested ones too, out of Node's console and `instanceToPlain`, which Nest's serialiser calls. */
export function protectSecrets({ type, attributes, isResource }: Plan): void {
  if (isResource) repeatInheritedGetters(type.prototype);
  for (const attribute of attributes) {
    const present = ({ value, options }: { value: unknown; options: object }): unknown =>
      'capture' in options ? value : withoutBigints(visibleValue(attribute, value));
    ownTransforms.add(present);
    Transform(present, { toPlainOnly: true })(type.prototype, attribute.name);
  }
  if (attributes.some(({ secret, type: nested }) => secret || nested)) printSafely(type.prototype, false);
}

/** Has Node's console, and with `inJson` `JSON.stringify` too, print instances without their secrets. */
export function printSafely(prototype: object, inJson: boolean): void {
  if (inJson) {
    addMethod(prototype, 'toJSON', function (this: object) {
      return toJson(this);
    });
  }
  addMethod(
    prototype,
    Symbol.for('nodejs.util.inspect.custom'),
    function (this: object, depth: number | null, options: object, inspect: Inspect) {
      return `${this.constructor.name} ${inspect(toInspectable(this), { ...options, depth })}`;
    },
  );
}
