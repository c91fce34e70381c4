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

/** Keeps secrets, nested ones too, out of Node's console and `instanceToPlain`, which Nest's serialiser calls. */
export function protectSecrets({ type, attributes }: Plan): void {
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
