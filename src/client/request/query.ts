import { describe } from '../../common/describe.js';
import { ParamError } from '../../common/errors.js';
import { ExactNumber } from '../../common/exact-number.js';
import { isData, maxDepth, stringifyJson } from '../../common/json.js';
import { isList, isObject, setOwn, type PlainObject } from '../../common/plain-object.js';

/** `ids=1&ids=2`, `ids[]=1&ids[]=2`, `ids[0]=1&ids[1]=2` or `ids=1,2`. */
export type ArrayFormat = 'repeat' | 'brackets' | 'indices' | 'comma';

/** An `ArrayFormat`; a list joined by spaces or pipes; `'flat'`, where an object's keys stand alone; or one JSON text. */
export type ParamStyle = ArrayFormat | 'space' | 'pipe' | 'flat' | 'json';

/** An object, which may nest, or ready parameters. */
export type Query = object;

export const separators: Partial<Record<ParamStyle, string>> = { comma: ',', space: ' ', pipe: '|' };

export function percentEncode(text: string): string {
  // Half of a surrogate pair makes `encodeURIComponent` throw.
  return encodeURIComponent(text.replace(/\p{Cs}/gu, '\uFFFD'));
}

export function scalarText(value: unknown, name: string): string {
  if (value === null) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean' || typeof value === 'bigint' || value instanceof ExactNumber)
    return String(value);
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw new ParamError(`"${name}" is ${describe(value)}, which can't be sent as text`);
}

export const isBytes = (value: unknown): value is BufferSource =>
  value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** A `Set` as a list, a `Map` as an object, and another object as its `toJSON` says. */
export function simplified(value: unknown): unknown {
  // A Buffer's `toJSON` lists each of its bytes, and an exact number's rounds it.
  if (isBytes(value) || value instanceof ExactNumber) return value;
  if (value instanceof Set) return [...value];
  if (value instanceof Map) return Object.fromEntries(value);
  const hasJson = isObject(value) && !(value instanceof Date) && typeof value.toJSON === 'function';
  // The test above found the method.
  return hasJson ? (value as { toJSON(): unknown }).toJSON() : value;
}

/** A key with one value, or with several that share it and are joined by the style's separator. */
export type Field = [key: string, values: unknown[], separator?: string];

/** Styles by key. A key may be nested, as `book[topics]` is in a wrapped body. */
export type ParamStyles = ReadonlyMap<string, ParamStyle | undefined>;

export type FieldsOf = (key: string, value: unknown, style: ParamStyle) => Field[];

/** The ways in which a form is spelt differently from a query. */
export interface Dialect {
  /** Whether a list of objects is numbered under `'brackets'` too. */
  readonly numbersRows: boolean;
  /** The fields of a value that has a spelling of its own, or `undefined` for the usual spelling. */
  fieldsOf(key: string, value: unknown, style: ParamStyle, inner: FieldsOf): Field[] | undefined;
}

/**
 * Respells numbered rows as `rows[][text]`. Rack starts a new row only at a key that the last row has already, so
 * each row has to begin with a key that all rows have. Returns `undefined` if there is no such key.
 */
function unnumbered(key: string, rows: Field[][]): Field[] | undefined {
  const prefix = bracketed(key);
  const respelt = rows.map((row, index) =>
    row.map(([name, ...rest]): Field => [prefix + name.slice(`${key}[${index}]`.length), ...rest]),
  );
  const [shared] =
    respelt[0]?.find(
      ([name]) =>
        rows.length === 1 ||
        (!name.includes('[]', prefix.length) &&
          respelt.every((row) => row.some(([other]) => other === name))),
    ) ?? [];
  if (shared === undefined) return undefined;
  return respelt.flatMap((row) => row.sort(([a], [b]) => Number(b === shared) - Number(a === shared)));
}

const bracketed = (key: string): string => (key.endsWith('[]') ? key : `${key}[]`);

function listFields(
  key: string,
  list: unknown[],
  style: ParamStyle,
  inner: FieldsOf,
  dialect?: Dialect,
): Field[] {
  const items = list.map(simplified).filter((item) => item !== undefined);
  // Leaving out an empty filter would ask for everything.
  if (items.length === 0) return [[key, ['']]];
  if (style !== 'indices' && !items.some(isData)) {
    const separator = separators[style];
    if (separator) return [[key, items, separator]];
    return items.map((item) => [style === 'brackets' ? bracketed(key) : key, [item]]);
  }
  const rows = items.map((item, index) => inner(`${key}[${index}]`, item, style));
  if (dialect && rows.some((row) => row.length === 0))
    throw new ParamError(`"${key}" has an empty item, which a form can't hold`);
  const keepsNumbers = style !== 'brackets' || dialect?.numbersRows === true || items.some(isList);
  return (keepsNumbers ? undefined : unnumbered(key, rows)) ?? rows.flat();
}

/** Flattens nested data into fields such as `filter[size][gte]`, for a query or a form. */
export function flatten(
  data: unknown,
  format: ArrayFormat,
  styles?: ParamStyles,
  dialect?: Dialect,
): Field[] {
  function fieldsOf(key: string, given: unknown, outerStyle: ParamStyle, depth: number): Field[] {
    if (depth > maxDepth) throw new ParamError(`"${key.split(/[.[]/)[0] ?? ''}" refers to itself`);
    const value = simplified(given);
    if (value === undefined) return [];
    const ownStyle = styles?.get(key);
    const style = ownStyle ?? outerStyle;
    const inner: FieldsOf = (...args) => fieldsOf(...args, depth + 1);
    const special = dialect?.fieldsOf(key, value, style, inner);
    if (special) return special;
    if (style === 'json') return [[key, [stringifyJson(value)]]];
    if (!isData(value)) return [[key, [value]]];
    if (isList(value)) return listFields(key, value, style, inner, dialect);
    const entries = Object.entries(value)
      .map(([name, item]) => [name, simplified(item)] as const)
      .filter(([, item]) => item !== undefined);
    // Only a key's own style joins an object. As a client's `arrayFormat`, 'comma' is for lists.
    const separator = ownStyle && separators[ownStyle];
    if (separator && !entries.some(([, item]) => isData(item)))
      return [[key, entries.length > 0 ? entries.flat() : [''], separator]];
    const isFlat = style === 'flat' && depth === 0;
    return entries.flatMap(([name, item]) => inner(isFlat ? name : `${key}[${name}]`, item, style));
  }

  return Object.entries(queryObject(data)).flatMap(([key, value]) => fieldsOf(key, value, format, 0));
}

export function encodeFields(fields: readonly Field[]): string {
  const encode = ([key, values, separator = '']: Field): string => {
    const texts = values.map((value) => percentEncode(scalarText(value, key)));
    return percentEncode(key) + (texts.length > 0 ? `=${texts.join(encodeURI(separator))}` : '');
  };
  return fields.map(encode).join('&');
}

export function queryObject(query: unknown): PlainObject {
  if (!(query instanceof URLSearchParams)) {
    const data = simplified(query ?? {});
    if (isObject(data) && isData(data)) return { ...data };
    // Not described, because a ready query string may hold a key.
    throw new ParamError('A query or form is made from an object or URLSearchParams');
  }
  const object: PlainObject = {};
  for (const key of query.keys()) {
    const values = query.getAll(key);
    setOwn(object, key, values.length > 1 ? values : values[0]);
  }
  return object;
}
