import { reservedStatics } from '../common/reserved-names.js';
import type { Endpoint, Endpoints } from '../endpoint/endpoint.js';
import { collectionMethod, resourceMethod, type Method } from '../endpoint/methods.js';
import type { Class } from '../model/registry.js';

function define(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, configurable: true });
}

/** A getter, so that each subclass and `using` copy has a method of its own, which needs no `this`. */
export function installCollectionMethod(type: object, endpoint: Endpoint): void {
  // `@Resource` reports these.
  if (reservedStatics.has(endpoint.name)) return;
  const methods = new WeakMap<Class, Method>();
  const methodOf = (reader: Class): Method => {
    const method = methods.get(reader) ?? collectionMethod(reader, endpoint);
    methods.set(reader, method);
    return method;
  };
  function unread(this: unknown, ...args: Parameters<Method>): unknown {
    return methodOf((typeof this === 'function' ? this : type) as Class)(...args);
  }
  Object.defineProperty(type, endpoint.name, {
    configurable: true,
    get(this: unknown) {
      // Spies call the getter on its own.
      return typeof this === 'function' ? methodOf(this as Class) : unread;
    },
    // For mocks. A subclass that only narrows the member's type may assign `undefined`.
    set(this: Class, value: Method | undefined) {
      if (value) methods.set(this, value);
    },
  });
}

/** Gives a class the methods that it lacks. One that the user wrote in an endpoint's place stays. */
export function installMethods(type: Class, { statics, members }: Endpoints): void {
  const lacks = (target: object, name: string): boolean => typeof Reflect.get(target, name) !== 'function';
  for (const [name, endpoint] of statics) if (lacks(type, name)) installCollectionMethod(type, endpoint);
  for (const [name, endpoint] of members) {
    if (lacks(type.prototype, name)) define(type.prototype, name, resourceMethod(endpoint));
  }
}
