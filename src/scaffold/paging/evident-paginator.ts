import { plain } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { itemsOf, propertyOf, scalarOf, type Shape } from '../openapi/shape.js';
import { countsOf, firstPage } from './find-numbered.js';
import type { Paginator } from './paginator.js';
import { fieldsOf, isOfKind, isSingleValue, type Field } from './signs.js';

// These rules decide which methods return a lazy collection and which a promise. Callers depend on that, so the rules
// must not grow: a new way of paging belongs in find-walk.ts, which adds to a method and takes nothing away.

const pageParameter = /^(page(number|num|no|index)?|currentpage)$/;
const offsetParameter = /^((page)?offset|skip|startat)$/;
const sizeParameter =
  /^(perpage|(page)?(size|limit)|maxresults|maxitems|count|take|top|(items|results)perpage)$/;
const cursorParameter =
  /^((page|next|start)?cursor|(next)?(page|pagination|continuation)?token|continue|continuation|(page)?after|marker)$/;
const cursorField = /^(next(page)?(cursor|token|marker)|(end|after)cursor|continuation(token)?|continue)$/;

function isEvidentLink({ word, path, shape, description = '' }: Field, fields: Field[]): boolean {
  const scalar = scalarOf(shape);
  if (scalar && scalar.kind !== 'string') return false;
  if (/next(page)?(url|uri|link|href)$|links?next(page)?$/.test(plain(path))) return true;
  if (!/^next(page)?$/.test(word)) return false;
  const saysUrl = /^ur[il]/.test(scalar?.format ?? '') || /\b(url|uri|link)\b/i.test(description);
  return saysUrl || ['previous', 'count'].every((sibling) => fields.some((field) => field.path === sibling));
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
  const flag = fields.find((one) => /^has(more|next(page)?)$/.test(one.word) && isOfKind(one, 'boolean'));
  const hasMore = flag?.path;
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
      fields.find((field) => fits(field) && !isOfKind(field, 'boolean'));
    const field =
      find(({ word }) => cursorField.test(word) || word === `next${name}`) ??
      find(({ path }) => /(cursors?|next)after$|cursors?next$|nextpageoffset$/.test(plain(path))) ??
      find((one) => name === 'cursor' && (one.word === 'next' || (hasMore !== undefined && one.key === key)));
    if (isToken && field) return { name: 'cursor', options: { param: key, from: field.path, hasMore } };
  }
  return undefined;
}

function numberedOf(operation: Operation, fields: Field[]): Paginator | undefined {
  const numeric = queryOf(operation).filter((one) => isOfKind(one, 'number'));
  const parameter = (pattern: RegExp) => numeric.find(({ key }) => pattern.test(plain(key)));
  const { total, totalPages } = countsOf(operation, fields);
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
  // An offset that counts pages, or counts from 1, is not the one that Kyrie steps by default.
  const isRecordOffset =
    offset &&
    !/page (number|index)|number of pages/i.test(offset.description ?? '') &&
    scalarOf(offset.shape)?.default !== '1';
  return isRecordOffset && !page && (size ?? total)
    ? { name: 'offset', options: { param: offset.key, total } }
    : undefined;
}

/** The paginator of a GET whose parameters and envelope leave no doubt. `unwrap` is the list's place in the body. */
export function evidentPaginator(
  operation: Operation,
  list: Shape,
  unwrap: string | undefined,
): Paginator | undefined {
  if (operation.method !== 'GET') return undefined;
  if (operation.result.headers.includes('link')) return { name: 'linkHeader' };
  const fields = unwrap === undefined ? [] : fieldsOf(operation.result.content?.shape).filter(isSingleValue);
  const next = fields.find((field) => isEvidentLink(field, fields));
  if (next) return { name: 'nextUrl', options: { from: next.path } };
  return cursorOf(operation, fields, list, unwrap) ?? numberedOf(operation, fields);
}
