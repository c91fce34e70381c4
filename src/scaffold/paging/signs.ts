import { plain } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { itemsOf, propertiesOf, scalarOf, type Property, type Shape } from '../openapi/shape.js';

/** A value that an envelope holds beside its list. */
export interface Field extends Property {
  readonly path: string;
  /** The key, in lower case and without punctuation. */
  readonly word: string;
}

/** A place in the request that could say which page is wanted. */
export interface Input extends Property {
  readonly in: 'query' | 'body' | 'header';
  readonly word: string;
}

/** Every property of a response, down to three levels, outer ones first. */
export function fieldsOf(shape: Shape | undefined, prefix = '', depth = 0): Field[] {
  const fields = propertiesOf(shape).map((one) => ({ ...one, path: prefix + one.key, word: plain(one.key) }));
  const nested =
    depth < 2 ? fields.flatMap((field) => fieldsOf(field.shape, `${field.path}.`, depth + 1)) : [];
  return [...fields, ...nested];
}

/** Whether an object is a thing in its own right, whose lists are its fields and no page of anything. */
export const isRecord = (shape: Shape | undefined): boolean =>
  propertiesOf(shape).some((one) => /^(id|gid|sid|uuid)$/.test(plain(one.key)) && scalarOf(one.shape));

/** The lists in a response, other than those of a record inside it. */
export function listsIn(shape: Shape | undefined): Field[] {
  const fields = fieldsOf(shape);
  const records = fields.filter((one) => isRecord(one.shape));
  return fields.filter(
    (one) => itemsOf(one.shape) && !records.some(({ path }) => one.path.startsWith(`${path}.`)),
  );
}

export const isSingleValue = ({ shape }: Property): boolean =>
  shape.kind === 'unknown' || scalarOf(shape) !== undefined;

export const isOfKind = ({ shape }: Property, kind: Shape['kind']): boolean => scalarOf(shape)?.kind === kind;

/** `page[after]` stands for itself, whether it is one parameter or a key of an object named `page`. */
function withNested(input: Input): Input[] {
  const inner = /^pag(e|ing|ination)/.test(input.word) ? propertiesOf(input.shape) : [];
  if (inner.length === 0) return [input];
  return inner.map((one) => ({
    ...one,
    key: `${input.key}[${one.key}]`,
    in: input.in,
    word: plain(one.key),
  }));
}

/**
 * The body's fields, then the query and the headers. The body comes first, since documents that were converted from
 * AWS's format repeat its token as a query parameter that the server doesn't read.
 */
export function inputsOf({ body, parameters }: Operation): Input[] {
  const fields = propertiesOf(body?.shape).filter(({ readOnly }) => !readOnly);
  const at = (place: Input['in'], all: readonly Property[]) =>
    all.map((one): Input => ({ ...one, in: place, word: plain(one.key.replace(/^x-(ms-|amz-)?/i, '')) }));
  const [query = [], headers = []] = (['query', 'header'] as const).map((place) =>
    at(
      place,
      parameters.filter((one) => one.in === place),
    ),
  );
  return [...at('body', fields), ...query, ...headers].flatMap(withNested);
}

/** The options that tell a paginator where its parameter goes. The query is the default for a GET. */
export function placeOf(input: Input, { method }: Operation): { param: string; in: string | undefined } {
  return { param: input.key, in: input.in === 'query' && method === 'GET' ? undefined : input.in };
}

/** Whether repeating the operation for another page can do no harm. */
export function isRead({ method, id = '', path }: Operation): boolean {
  const reads = /search|query|list|find|filter|browse|lookup|describe|fetch|retrieve|\bget|get[A-Z_]/i;
  return (
    method === 'GET' ||
    method === 'QUERY' ||
    (method === 'POST' && reads.test(`${id} ${path.split('/').at(-1) ?? ''}`))
  );
}
