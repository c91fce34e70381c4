import { isData } from '../../common/json.js';
import { isList, ownProperty } from '../../common/plain-object.js';

export const isEmpty = (value: unknown): boolean =>
  isData(value) && Object.values(value).every((item) => item === undefined);

/** The values that the server may have at one place in a body. `undefined` stands for one that is unknown. */
export type Saved = unknown[];

/** Finds, for each empty list and object in a body, what the server may have in its place. */
export function savedInPlaceOfEmpty(
  value: unknown,
  saved: Saved,
  found = new Map<unknown, Saved>(),
): Map<unknown, Saved> {
  if (isEmpty(value)) found.set(value, saved);
  else if (isList(value)) {
    // A row without an `id` may be any saved row that has none. If there is no such row, it is new.
    for (const row of value) {
      const isThisRow = (other: unknown): boolean => ownProperty(other, 'id') === ownProperty(row, 'id');
      const rows = saved.flatMap((list) => (isList(list) ? list.filter(isThisRow) : [undefined]));
      savedInPlaceOfEmpty(row, rows, found);
    }
  } else if (isData(value)) {
    for (const [key, item] of Object.entries(value)) {
      const items = saved.map((each) => ownProperty(each, key));
      savedInPlaceOfEmpty(item, items, found);
    }
  }
  return found;
}
