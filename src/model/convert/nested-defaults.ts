import { ownProperty, type PlainObject } from '../../common/plain-object.js';
import { setSpelling, spellingOf } from '../../common/spelling.js';
import { isSame, snapshot } from '../snapshot.js';

// A nested instance has no state, so its spelling also holds the defaults that stood in for missing fields.
const defaultsKey = Symbol('kyrie.defaults');

type WithDefaults = PlainObject & { [defaultsKey]?: PlainObject };

/** A spelling that notes the default which an instance has in place of a field. */
export function withDefault(spelling: WithDefaults, name: string, value: unknown): PlainObject {
  return { ...spelling, [defaultsKey]: { ...spelling[defaultsKey], [name]: snapshot(value) } };
}

/** Whether a field still has the default that it got in place of the server's value. Once sent, it never has again. */
export function holdsDefault(instance: PlainObject, name: string): boolean {
  const spelling = spellingOf(instance) as WithDefaults | undefined; // That of an object is an object.
  const initial = ownProperty(spelling?.[defaultsKey], name);
  if (!spelling || initial === undefined) return false;
  if (isSame(initial, instance[name])) return true;
  setSpelling(instance, withDefault(spelling, name, undefined));
  return false;
}
