import { describe } from '../../common/describe.js';
import { ParamError } from '../../common/errors.js';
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
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw new ParamError(`"${name}" is ${describe(value)}, which can't be sent as text`);
}

function simplified(value: unknown): unknown {
  if (value instanceof Set) return [...value];
  if (value instanceof Map) return Object.fromEntries(value);
  const hasJson = isObject(value) && !(value instanceof Date) && typeof value.toJSON === 'function';
  // The test above found the method.
  return hasJson ? (value as { toJSON(): unknown }).toJSON() : value;
}

/** A key with one value, or with several that share it and are joined by the style's separator. */
export type Field = [key: string, values: unknown[], separator?: string];

/** `joinsObjects` is for a parameter's own style: as a client's `arrayFormat`, `'comma'` speaks of lists only. */
function fieldsOf(
  key: string,
  data: unknown,
  style: ParamStyle,
  depth: number,
  joinsObjects = false,
): Field[] {
  if (depth > maxDepth) throw new ParamError(`"${key.split('[')[0] ?? ''}" refers to itself`);
  const value = simplified(data);
  if (value === undefined) return [];
  if (style === 'json') return [[key, [stringifyJson(value)]]];
  if (!isData(value)) return [[key, [value]]];
  const separator = separators[style];
  if (!isList(value)) {
    const entries = Object.entries(value).map(([name, item]) => [name, simplified(item)] as const);
    const given = entries.filter(([, item]) => item !== undefined);
    if (joinsObjects && separator && !given.some(([, item]) => isData(item)))
      return [[key, given.flat(), separator]];
    return given.flatMap(([name, item]) =>
      fieldsOf(style === 'flat' && depth === 0 ? name : `${key}[${name}]`, item, style, depth + 1),
    );
  }
  const items = value.map(simplified).filter((item) => item !== undefined);
  // Leaving out an empty filter would ask for everything.
  if (items.length === 0) return [[key, ['']]];
  // Only an index tells where one object ends and the next begins.
  const indexed = style === 'indices' || (style !== 'brackets' && items.some(isData));
  if (separator && !indexed) return [[key, items, separator]];
  return items.flatMap((item, index) =>
    fieldsOf(
      indexed ? `${key}[${index}]` : style === 'brackets' && !key.endsWith('[]') ? `${key}[]` : key,
      item,
      style,
      depth + 1,
    ),
  );
}

export type ParamStyles = ReadonlyMap<string, ParamStyle | undefined>;

/** Flattens nested data into fields such as `filter[size][gte]`, for a query or a form. */
export function flatten(data: unknown, format: ArrayFormat, styles?: ParamStyles): Field[] {
  return Object.entries(queryObject(data)).flatMap(([key, value]) => {
    const style = styles?.get(key);
    return fieldsOf(key, value, style ?? format, 0, style !== undefined);
  });
}

export function encodeFields(fields: readonly Field[]): string {
  const encode = ([key, values, separator = '']: Field): string => {
    const texts = values.map((value) => percentEncode(scalarText(value, key)));
    return `${percentEncode(key)}=${texts.join(encodeURI(separator))}`;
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
