import type { Naming } from '../common/naming.js';
import { isList, isPlainObject, mapValues, ownProperty } from '../common/plain-object.js';
import { scalarText } from '../client/request/query.js';
import type { ParamOptions } from '../endpoint/options.js';
import { Model } from '../model/model.js';

/** JSON:API's query parameters. Fields go by their names in your classes. */
export interface JsonApiQuery {
  /** The relationships to load too, such as `['author', 'comments.author']`. */
  include?: string | readonly string[] | undefined;
  /** The fields to load, by type. */
  fields?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** `'-createdAt'` sorts downwards. */
  sort?: string | readonly string[] | undefined;
  /** Lists are joined by commas, and a record stands for its id. */
  filter?: string | Readonly<Record<string, unknown>> | undefined;
  page?: Readonly<Record<string, string | number>> | undefined;
}

/** Spells each name in `-author.lastName`. */
const spellPath = (path: string, spell: Naming): string => path.replace(/[^.-][^.]*/g, (name) => spell(name));

const spellNames = (names: unknown, spell: Naming): string[] =>
  (isList(names) ? names : [names])
    .flatMap((name) => scalarText(name, 'A field name').split(','))
    .map((path) => spellPath(path.trim(), spell));

function filterValue(value: unknown): unknown {
  if (value instanceof Model) return ownProperty(value, 'id') ?? null;
  if (isList(value) && !value.some(isPlainObject))
    return value.map((item) => scalarText(filterValue(item), 'filter')).join();
  return isPlainObject(value) ? mapValues(value, filterValue) : value;
}

const inQuery = (key: string, options?: ParamOptions): ParamOptions => ({ key, in: 'query', ...options });

/** These go in the query whatever the method, so that a write can name what its answer includes. */
export const queryOptions: Readonly<Record<keyof JsonApiQuery, ParamOptions>> = {
  include: inQuery('include', { style: 'comma', encode: spellNames }),
  sort: inQuery('sort', { style: 'comma', encode: spellNames }),
  page: inQuery('page'),
  fields: inQuery('fields', {
    encode: (fields, spell) =>
      isPlainObject(fields) ? mapValues(fields, (names) => spellNames(names, spell).join()) : fields,
  }),
  filter: inQuery('filter', {
    encode: (filter, spell) =>
      isPlainObject(filter)
        ? Object.fromEntries(
            Object.entries(filter).map(([key, value]) => [spellPath(key, spell), filterValue(value)]),
          )
        : filter,
  }),
};
