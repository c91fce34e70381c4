import type { Operation } from '../openapi/api.js';
import { isJson } from '../openapi/media-types.js';
import { itemsOf, present, shapeAt, unknownShape, type Shape } from '../openapi/shape.js';
import { findCursor, isNextUrl, isTokenInput, type ListPlace } from './find-cursor.js';
import { findList } from './find-list.js';
import { findNumbered, firstPage, sizeInput } from './find-numbered.js';
import type { Paginator } from './paginator.js';
import { fieldsOf, inputsOf, isOfKind, isRead, isRecord, listsIn, type Input } from './signs.js';

/** How to get every item of a list. */
export interface Walk extends ListPlace {
  readonly paginator: Paginator;
}

export const unknownList: Shape = { kind: 'list', items: () => unknownShape };

/** The list that an operation's response is, or is a page of. */
export function listOf(operation: Operation): ListPlace | undefined {
  const { content } = operation.result;
  if (!content || !isJson(content)) return undefined;
  if (itemsOf(content.shape)) return { path: undefined, shape: content.shape };
  const declared = operation.paging?.items;
  const shape = declared === undefined ? undefined : shapeAt(content.shape, declared);
  if (shape && itemsOf(shape)) return { path: declared, shape };
  return (
    findList(operation) ??
    (declared !== undefined && !shape ? { path: declared, shape: unknownList } : undefined)
  );
}

/** An extension names the page's parameter, and leaves its first number to the parameter's schema. */
function completed(
  { name, options = {} }: Paginator,
  operation: Operation,
  inputs: readonly Input[],
): Paginator {
  const input = inputs.find(({ key }) => key === options.param);
  const start = name === 'pageNumber' && input ? firstPage(input, operation) : 1;
  return { name, options: { ...options, start: start === 1 ? undefined : start } };
}

/** The paginator that an operation's own description shows. */
export function findPaginator(operation: Operation, list: ListPlace): Paginator | undefined {
  const { paging, method, result } = operation;
  const inputs = inputsOf(operation);
  if (paging?.paginator) return completed(paging.paginator, operation, inputs);
  if (!/^(GET|POST|QUERY)$/.test(method)) return undefined;
  if (method === 'GET' && result.headers.includes('link')) return { name: 'linkHeader' };
  const fields = fieldsOf(result.content?.shape);
  const cursor = findCursor(operation, inputs, fields, list);
  const link = isRead(operation) ? fields.find((field) => isNextUrl(field, fields)) : undefined;
  // Nothing says by which method the link of a POST is followed, so its token comes first.
  if (link && !(cursor && method !== 'GET' && cursor.options?.from !== link.path)) {
    const isDjango = fields.some(({ path }) => path === 'previous');
    const total = fields.find((one) => one.path === 'count' && isDjango && isOfKind(one, 'number'))?.path;
    return { name: 'nextUrl', options: { from: link.path, total } };
  }
  return (
    cursor ??
    (isRead(operation) && !isRecord(result.content?.shape)
      ? findNumbered(operation, inputs, fields)
      : undefined)
  );
}

/** Whether a POST that looks like a write takes a token and gives a page, and so only reads. */
export function isPagedPost(operation: Operation): boolean {
  const { method, result } = operation;
  const list = method === 'POST' && !isRecord(result.content?.shape) ? listOf(operation) : undefined;
  return !!list && !!findCursor(operation, inputsOf(operation), fieldsOf(result.content?.shape), list);
}

/** The parameter or field which shows that a response may be one page of several. */
export function signOfPages(operation: Operation): string | undefined {
  const { paging, result } = operation;
  if (paging) return paging.paginator && 'its extension';
  const inputs = inputsOf(operation).filter(
    (one) => one.in !== 'header' || one.word.includes('continuation'),
  );
  const { shape = unknownShape } = result.content ?? {};
  const fields = fieldsOf(shape);
  const object = present(shape);
  const isUndescribed =
    !itemsOf(shape) && (fields.length === 0 || (object.kind === 'object' && object.others !== undefined));
  const holdsList = itemsOf(shape) !== undefined || (!isRecord(shape) && listsIn(shape).length > 0);
  const token = inputs.find((one) => isTokenInput(one, inputs) && !/^(after|next)$/.test(one.word));
  const mayBePage =
    holdsList || isUndescribed || fields.some(({ word }) => /token|cursor|marker|next|continu/.test(word));
  if (token && mayBePage && /^(GET|POST|QUERY)$/.test(operation.method)) return `"${token.key}"`;
  if (!isRead(operation)) return undefined;
  const sign =
    inputs.find(
      ({ word }) => (holdsList || isUndescribed) && /^(page(number|num|no|index)?|offset|skip)$/.test(word),
    ) ??
    inputs.find(
      ({ word }) => holdsList && (sizeInput.test(word) || /^(after|since|max)id$|^after$/.test(word)),
    ) ??
    fields.find(
      ({ word }) =>
        holdsList &&
        /^(hasmore|hasnext(page)?|next(page)?(url|link|token|cursor)?|totalpages|pagecount)$/.test(word),
    );
  const pageCount = holdsList
    ? fields.find((one) => one.word === 'pages' && isOfKind(one, 'number'))
    : undefined;
  const shown = sign ?? pageCount;
  return shown && `"${shown.key}"`;
}
