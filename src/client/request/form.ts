import { ParamError } from '../../common/errors.js';
import { isData, stringifyJson } from '../../common/json.js';
import { isList, isObject, ownProperty } from '../../common/plain-object.js';
import { isEmpty, savedInPlaceOfEmpty, type Saved } from './emptied.js';
import { flatten, isBytes, simplified } from './query.js';
import type { ArrayFormat, Dialect, Field, FieldsOf, ParamStyle, ParamStyles } from './query.js';

/** How a multipart body spells objects: as JSON text, as `lines[0][text]`, or as `lines[0]text`. */
export type FileParts = 'json' | 'indices' | 'django';

/** What an endpoint knows about its body that matters if the body becomes a form. */
export interface FormRules {
  readonly fileParts?: FileParts | undefined;
  /** The declared content types of parts, by key. */
  readonly contentTypes?: ReadonlyMap<string, string | undefined> | undefined;
  /** A creation has nothing to clear, so it leaves out empty lists and objects. */
  readonly isCreation?: boolean | undefined;
  /** For an update of a record: the same body with the values that the server has. */
  readonly savedBody?: (() => unknown) | undefined;
}

/** Whether there is a `Blob` anywhere in a value, or else raw bytes if those count. */
export function holdsFile(value: unknown, countsBytes = true, seen = new Set<unknown>()): boolean {
  if (value instanceof Blob) return true;
  if (isBytes(value)) return countsBytes;
  const data = value instanceof Set || value instanceof Map ? [...value.values()] : value;
  if (!isData(data) || seen.has(value)) return false;
  seen.add(value);
  return Object.values(data).some((item) => holdsFile(item, countsBytes, seen));
}

/** What `fileParts: 'json'` sends as JSON text: an object, or a list of objects. */
const isJsonPart = (value: unknown): boolean =>
  isList(value) ? value.map(simplified).some(isData) : isData(value);

/** Django REST framework reads `address.city`, `lines[0]text` and `tags=a&tags=b`. */
function djangoFields(key: string, value: object, style: ParamStyle, inner: FieldsOf): Field[] | undefined {
  // Inside a row, it keeps only the last value of a repeated key.
  if (isList(value))
    return key.includes('[') && style === 'repeat' ? inner(key, value, 'indices') : undefined;
  const isRow = key.endsWith(']');
  const fields = Object.entries(value).flatMap(([name, item]) =>
    inner(key + (isRow ? '' : '.') + name, item, 'repeat'),
  );
  // A JSONField reads only JSON text, and a nested serializer only dotted keys. Each ignores the other's.
  return isRow || holdsFile(value) ? fields : [[key, [stringifyJson(value)]], ...fields];
}

/** The fields of a URL-encoded or multipart body. Also returns the content type of each key that has one. */
export function formFields(
  data: unknown,
  isMultipart: boolean,
  arrayFormat: ArrayFormat,
  styles: ParamStyles | undefined,
  rules: FormRules,
): { fields: Field[]; contentTypes: ReadonlyMap<string, string | undefined> } {
  const fileParts = isMultipart ? rules.fileParts : undefined;
  const contentTypes = new Map(rules.contentTypes);
  let saved: Map<unknown, Saved> | undefined;

  function jsonPart(key: string, value: unknown): Field[] {
    contentTypes.set(key, contentTypes.get(key) ?? 'application/json');
    return [[key, [stringifyJson(value)]]];
  }

  /** A form has no spelling for "empty", so each kind of server has its own, or none. */
  function emptyFields(key: string, value: object | null, style: ParamStyle): Field[] | undefined {
    if (rules.isCreation) return [];
    saved ??= rules.savedBody && savedInPlaceOfEmpty(data, [rules.savedBody()]);
    const before = value ? saved?.get(value) : [ownProperty(rules.savedBody?.(), key)];
    if (before?.every((each) => (value ? isEmpty(each) : each === null))) return [];
    if (fileParts === 'json' && before?.some(isJsonPart)) return jsonPart(key, value);
    const isRack = style === 'brackets' && saved !== undefined;
    const hasNoSpelling = fileParts === 'json' || fileParts === 'django' || (isMultipart && isRack);
    if (hasNoSpelling && (style === 'brackets' || !styles?.get(key))) {
      throw new ParamError(
        `"${key}" can't be emptied in a multipart body. Save that change without a file, or give it a style in paramOptions: 'json' sends JSON text, and 'repeat' an empty value`,
      );
    }
    // Rails reads `topics[]`, with no equals sign, as an empty list.
    if (isRack && isList(value)) return [[`${key}[]`, []]];
    // Outside a record's update, an empty value is spelt as in a query.
    return saved && [[key, ['']]];
  }

  const dialect: Dialect = {
    numbersRows: fileParts !== undefined,
    fieldsOf(key, value, style, inner) {
      if (isObject(value) && Symbol.asyncIterator in value)
        throw new ParamError(
          `"${key}" is a stream, which a form can't hold. Give a Blob, as from fs.openAsBlob`,
        );
      // A key's own style wins over `fileParts`.
      const spelling = styles?.get(key) ? undefined : fileParts;
      const isJson = spelling === 'json';
      // FastAPI takes `subtitle=` for a missing field, and so would keep the old value.
      const isUpdate = !!rules.savedBody && !rules.isCreation;
      if (value === null && isJson && isUpdate && !key.includes('[')) return emptyFields(key, value, style);
      if (style === 'json' || !isData(value)) return undefined;
      if (isJson && isJsonPart(value) && !holdsFile(value)) return jsonPart(key, value);
      const isDjango = spelling === 'django';
      if (isEmpty(value) && !(isDjango && isObject(value))) return emptyFields(key, value, style);
      return isDjango ? djangoFields(key, value, style, inner) : undefined;
    },
  };
  return {
    fields: flatten(data, fileParts === 'django' ? 'repeat' : arrayFormat, styles, dialect),
    contentTypes,
  };
}
