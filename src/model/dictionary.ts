import { isList } from '../common/plain-object.js';
import type { TypeOptions, ValueType } from './options.js';
import type { Class } from './registry.js';

/** For each class that stands for a dictionary, the type of its values. */
export const valueTypes: WeakMap<object, TypeOptions['type']> = new WeakMap();

// `type` is asked for every value, so each dictionary is made once.
const [ofValues, ofLists] = [new WeakMap<object, Class>(), new WeakMap<object, Class>()];

/** The `type` of an object of any keys whose values are converted: `type: () => dictionaryOf(Price)`. */
export function dictionaryOf(values: ValueType | readonly [ValueType]): Class {
  const [known, key] = isList(values) ? [ofLists, values[0] as ValueType] : [ofValues, values]; // `isList` forgets the item's type.
  let dictionary = known.get(key);
  if (!dictionary) {
    // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- it only stands for a type
    known.set(key, (dictionary = class Dictionary {}));
    valueTypes.set(dictionary, () => values);
  }
  return dictionary;
}
