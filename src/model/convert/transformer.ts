import { classToPlainFromExist, plainToInstance, Transform } from 'class-transformer';
import {
  isList,
  isObject,
  isPlainObject,
  ownProperty,
  setOwn,
  type PlainObject,
} from '../../common/plain-object.js';
import { reservedMembers } from '../../common/reserved-names.js';
import { classOf, type Class } from '../registry.js';
import { attempt } from '../../common/attempt.js';
import { sealed } from './sealed.js';
import { exposedNames, shadowOf } from './transformer-probes.js';
import { forgetTransform, mayHaveRules } from './transformer-store.js';

/** A property on its way out: its name, its name after `@Expose`, and its value after `@Transform`. */
export type Outgoing = readonly [name: string, key: string, value: unknown];

/** The options of Kyrie's own conversions, as transforms see them. */
export interface WireOptions {
  capture?(name: string, value: unknown): void;
}

// class-transformer drops keys such as `toString`, and takes `constructor` for a class.
export const escapeKey = (key: string): string => (reservedMembers.has(key) ? `\0${key}` : key);
export const unescapeKey = (key: string): string =>
  key.startsWith('\0') && reservedMembers.has(key.slice(1)) ? key.slice(1) : key;

/** A copy, as class-transformer deletes discriminators from what it is given. */
function escaped(wire: unknown): unknown {
  if (isList(wire)) return wire.map(escaped);
  if (!isPlainObject(wire)) return wire;
  return Object.fromEntries(Object.entries(wire).map(([key, value]) => [escapeKey(key), escaped(value)]));
}

// A class that declares nothing may have ever new keys, and each key's capture takes room in class-transformer's store.
const capturesKept = 64;
const mostCaptures = 2000;

/** Runs class-transformer's decorators for the properties of one class. */
export class Transformer {
  readonly wireNames: ReadonlyMap<string, string>;
  private readonly shadow: new () => object;
  private readonly captured = new Set<string>();

  constructor(type: Class) {
    this.wireNames = exposedNames(type);
    this.shadow = shadowOf(type);
  }

  /** `keys` gives the wire key of each property. Transforms find the whole wire object in `obj`. */
  toClass(wire: PlainObject, keys: Iterable<readonly [name: string, key: string]>): PlainObject {
    const copy = escaped(wire) as PlainObject;
    const source = Object.create(copy) as PlainObject;
    for (const [name, key] of keys) {
      const value = copy[escapeKey(key)];
      if (value !== undefined) setOwn(source, this.wireNames.get(name) ?? name, value);
    }
    return { ...plainToInstance(this.shadow, source, { exposeUnsetFields: false }) };
  }

  /** The properties that are not excluded. Their values are left for Kyrie to encode. */
  toPlain(fields: PlainObject): Outgoing[] {
    const added = Object.keys(fields).filter((name) => this.captureAt(name));
    try {
      return this.capturedFrom(fields);
    } finally {
      for (const name of this.captured.size > capturesKept ? added : []) {
        if (forgetTransform(this.shadow, name)) this.captured.delete(name);
      }
    }
  }

  private capturedFrom(fields: PlainObject): Outgoing[] {
    const outgoing: Outgoing[] = [];
    let last: [name: string, value: unknown] | undefined;
    const receiver = new Proxy(
      {},
      {
        set(_, key: string, converted: unknown) {
          // An exposed getter is not captured.
          const [name, value] = last ?? [key, converted];
          last = undefined;
          outgoing.push([name, key, value]);
          return true;
        },
      },
    );
    const options = { enableCircularCheck: true, capture: (...found: [string, unknown]) => (last = found) };
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- no other function shows the name that a property takes
    classToPlainFromExist(Object.assign(new this.shadow(), fields), receiver, options);
    return outgoing;
  }

  /** The class that `@Type` gives a property, which an object literal in its place is written as. */
  typeOf(name: string): Class | undefined {
    const empty = { [name]: {} };
    const sample =
      attempt(() => this.toClass(empty, [[name, name]])[name]) ??
      // The transform of another exposed property may have thrown for want of its data.
      attempt(() => ownProperty(plainToInstance(this.shadow, empty, { ignoreDecorators: true }), name));
    return isObject(sample) && !isPlainObject(sample) ? classOf(sample) : undefined;
  }

  /** `String` or `Number`, where `@Type` converts a property to it. */
  scalarTypeOf(name: string): Class | undefined {
    const converted = (sample: unknown): unknown =>
      attempt(() => this.toClass({ [name]: sample }, [[name, name]])[name]);
    return converted(1) === '1' ? String : converted('1') === 1 ? Number : undefined;
  }

  /** The shadow's own transforms run after those that it inherits. Returns whether it added one. */
  private captureAt(name: string): boolean {
    if (this.captured.has(name) || this.captured.size >= mostCaptures) return false;
    this.captured.add(name);
    const capture = Transform(
      ({ value, options }: { value: unknown; options: object }) => {
        (options as WireOptions).capture?.(name, value);
        // The items of a list get their discriminators only as they are converted.
        return isList(value) ? sealed(value) : undefined;
      },
      { toPlainOnly: true },
    );
    capture(this.shadow.prototype as object, name);
    return true;
  }
}

export function transformerFor(type: Class): Transformer | undefined {
  return mayHaveRules(type) ? new Transformer(type) : undefined;
}
