import type { Plan } from '../plan.js';

/** The keys of an object that its nested class doesn't declare, if the class has `static unknown = 'keep'`. */
export function keptKeys({ type, isResource, attributes }: Plan, object: object): string[] {
  if (isResource || Reflect.get(type, 'unknown') !== 'keep') return [];
  const isDeclared = (key: string): boolean =>
    attributes.some(({ name, readKey, readPath }) => key === name || key === readKey || key === readPath[0]);
  return Object.keys(object).filter((key) => !isDeclared(key) && !(key in type.prototype));
}
