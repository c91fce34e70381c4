import { plain } from '../names/words.js';
import type { Operation, Parameter } from '../openapi/api.js';
import { itemsOf, propertiesOf, propertyOf, scalarOf, type Property, type Shape } from '../openapi/shape.js';

type PageValue = string | { header: string } | undefined;

/** A call of one of Kyrie's paginators. */
export interface Paginator {
  readonly name: 'linkHeader' | 'nextUrl' | 'cursor' | 'pageNumber' | 'offset';
  readonly options?: Readonly<Record<string, PageValue | number>>;
}

const pageParameter = /^(page(number|num|no|index)?|currentpage)$/;
const offsetParameter = /^((page)?offset|skip|startat)$/;
const sizeParameter =
  /^(perpage|(page)?(size|limit)|maxresults|maxitems|count|take|top|(items|results)perpage)$/;
const cursorParameter =
  /^((page|next|start)?cursor|(next)?(page|pagination|continuation)?token|continue|continuation|(page)?after|marker)$/;
const cursorField = /^(next(page)?(cursor|token|marker)|(end|after)cursor|continuation(token)?|continue)$/;

interface Field extends Property {
  readonly path: string;
}

/** The values that an envelope holds beside its list. */
function fieldsOf(shape: Shape | undefined, prefix = '', depth = 0): Field[] {
  const fields = propertiesOf(shape).map((property) => ({ ...property, path: prefix + property.key }));
  const nested =
    depth < 2 ? fields.flatMap((field) => fieldsOf(field.shape, `${field.path}.`, depth + 1)) : [];
  return [...fields.filter((field) => field.shape.kind === 'unknown' || scalarOf(field.shape)), ...nested];
}

function isNextUrl({ key, path, shape, description = '' }: Field, fields: Field[]): boolean {
  const scalar = scalarOf(shape);
  if (scalar && scalar.kind !== 'string') return false;
  if (/next(page)?(url|uri|link|href)$|links?next(page)?$/.test(plain(path))) return true;
  if (!/^next(page)?$/.test(plain(key))) return false;
  const saysUrl = /^ur[il]/.test(scalar?.format ?? '') || /\b(url|uri|link)\b/i.test(description);
  // Django REST framework's envelope.
  return saysUrl || ['previous', 'count'].every((sibling) => fields.some((field) => field.path === sibling));
}

function firstPage({ shape, key, description = '' }: Parameter, operation: Operation): number {
  const stated = [scalarOf(shape)?.default, scalarOf(shape)?.minimum].find(
    (value) => value === '0' || value === '1',
  );
  if (stated) return Number(stated);
  if (
    /\b(zero|0)[- ](based|indexed)|(start\w*|begin\w*) (at|from|with) (0|zero)\b|\(0\.\./i.test(description)
  )
    return 0;
  if (!/\b(1|one)\b/i.test(description))
    operation.warn(`"${key}" has no default or minimum; pages are taken to count from 1`);
  return 1;
}

const queryOf = (operation: Operation) =>
  operation.parameters.filter((parameter) => parameter.in === 'query');

/** Whether a caller may need the envelope to ask for more. */
export function mayHaveMorePages(operation: Operation): boolean {
  return queryOf(operation).some(({ key }) =>
    /page|offset|cursor|token|after|start|skip|marker|limit/.test(plain(key)),
  );
}

function cursorOf(
  operation: Operation,
  fields: Field[],
  list: Shape,
  unwrap: string | undefined,
): Paginator | undefined {
  const hasMore = fields.find(
    ({ key, shape }) => /^has(more|next(page)?)$/.test(plain(key)) && scalarOf(shape)?.kind === 'boolean',
  )?.path;
  for (const { key, required, shape } of queryOf(operation)) {
    const name = plain(key);
    if (required) continue;
    if (name === 'startingafter' && hasMore && propertyOf(itemsOf(list), 'id')) {
      return { name: 'cursor', options: { param: key, from: `${unwrap ?? ''}.-1.id`, hasMore } };
    }
    const isToken =
      (cursorParameter.test(name) && name !== 'token') ||
      (scalarOf(shape)?.kind === 'string' && /^(page|offset)$/.test(name));
    const find = (fits: (field: Field) => boolean) =>
      fields.find((field) => fits(field) && scalarOf(field.shape)?.kind !== 'boolean');
    const field =
      find((one) => cursorField.test(plain(one.key)) || plain(one.key) === `next${name}`) ??
      find((one) => /(cursors?|next)after$|cursors?next$|nextpageoffset$/.test(plain(one.path))) ??
      find(
        (one) =>
          name === 'cursor' && (plain(one.key) === 'next' || (hasMore !== undefined && one.key === key)),
      );
    if (isToken && field) return { name: 'cursor', options: { param: key, from: field.path, hasMore } };
  }
  return undefined;
}

function numberedOf(operation: Operation, fields: Field[]): Paginator | undefined {
  const numeric = queryOf(operation).filter(({ shape }) => scalarOf(shape)?.kind === 'number');
  const parameter = (pattern: RegExp) => numeric.find(({ key }) => pattern.test(plain(key)));
  const counter = (pattern: RegExp): PageValue => {
    const header = operation.result.headers.find((name) => pattern.test(plain(name.replace(/^x-/, ''))));
    const field = fields.find(
      ({ key, shape }) => pattern.test(plain(key)) && scalarOf(shape)?.kind === 'number',
    );
    return field?.path ?? (header === undefined ? undefined : { header });
  };
  const total = counter(/^total(count|items|results|elements|records|entries)?$/);
  const totalPages = counter(/^((total)?pages|pagecount|lastpage|numpages)$/);
  const [page, offset, size] = [pageParameter, offsetParameter, sizeParameter].map(parameter);
  if (page && !offset && (size ?? total ?? totalPages ?? scalarOf(page.shape)?.default)) {
    const start = firstPage(page, operation);
    return {
      name: 'pageNumber',
      options: {
        param: page.key,
        start: start === 1 ? undefined : start,
        total: totalPages ? undefined : total,
        totalPages,
      },
    };
  }
  // An offset that counts pages, or counts from 1, is not the one that Kyrie steps.
  const isRecordOffset =
    offset &&
    !/page (number|index)|number of pages/i.test(offset.description ?? '') &&
    scalarOf(offset.shape)?.default !== '1';
  return isRecordOffset && !page && (size ?? total)
    ? { name: 'offset', options: { param: offset.key, total } }
    : undefined;
}

/** How to walk the pages of a list, where the document leaves no doubt. `unwrap` is the list's place in the body. */
export function paginatorOf(
  operation: Operation,
  list: Shape,
  unwrap: string | undefined,
): Paginator | undefined {
  if (operation.method !== 'GET') return undefined;
  if (operation.result.headers.includes('link')) return { name: 'linkHeader' };
  const fields = unwrap === undefined ? [] : fieldsOf(operation.result.content?.shape);
  const next = fields.find((field) => isNextUrl(field, fields));
  if (next) return { name: 'nextUrl', options: { from: next.path } };
  return cursorOf(operation, fields, list, unwrap) ?? numberedOf(operation, fields);
}
