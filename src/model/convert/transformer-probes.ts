import { Exclude, instanceToPlain, plainToInstance } from 'class-transformer';
import { attempt } from '../../common/attempt.js';
import type { Class } from '../registry.js';

// class-transformer has no way to ask about a class's rules, and its store may be out of reach.
// These functions find them out by watching it convert a stand-in.

/** A class-level `@Exclude()` is not inherited, so a subclass that stands for its parent needs its own. */
export function copyStrategy(from: Class, to: Class): void {
  const probe = {
    constructor: from,
    wasRead: false,
    get field(): never {
      this.wasRead = true;
      throw new Error('Stops before any transform runs');
    },
  };
  attempt(() => instanceToPlain(probe));
  if (!probe.wasRead) Exclude()(to);
}

/** A subclass with the rules of `type` that runs none of its constructors. */
export function shadowOf(type: Class, construct?: () => object): new () => object {
  function Shadow(): object | undefined {
    return construct?.();
  }
  Object.setPrototypeOf(Shadow.prototype, type.prototype);
  const shadow = Object.setPrototypeOf(Shadow, type) as new () => object;
  copyStrategy(type, shadow);
  return shadow;
}

/** By property, the names given with `@Expose({ name })`. */
export function exposedNames(type: Class): Map<string, string> {
  const names = new Map<string, string>();
  let key = '';
  // Each value is the source itself, so the check for cycles skips it before any transform runs.
  const source: object = new Proxy({}, { get: (_, read) => ((key = String(read)), source) });
  const target = new Proxy(
    {},
    {
      get(_, name) {
        if (name === 'constructor') return Object;
        if (name !== key) names.set(String(name), key);
        return undefined;
      },
    },
  );
  const probe = shadowOf(type, () => target);
  attempt(() => plainToInstance(probe, source, { enableCircularCheck: true }));
  return names;
}
