import type { Operation } from '../openapi/api.js';
import { isJson } from '../openapi/media-types.js';
import { itemsOf, propertiesOf, scalarOf, shapeAt, unknownShape, type Shape } from '../openapi/shape.js';
import { findCursor, isNextUrl, isTokenInput, type ListPlace } from './find-cursor.js';
import { findList } from './find-list.js';
import { findNumbered, firstPage, settledBy, sizeInput } from './find-numbered.js';
import type { Paginator } from './paginator.js';
import { fieldsOf, inputsOf, isOfKind, isRead, placeOf, type Field, type Input } from './signs.js';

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
    cursor ?? (isRead(operation) && !isRecord(fields) ? findNumbered(operation, inputs, fields) : undefined)
  );
}

const isRecord = (fields: readonly Field[]) =>
  fields.some(({ path, shape }) => path === 'id' && scalarOf(shape));

/** What the document's other operations show about a token that one response doesn't describe. */
export class TokenSources {
  readonly #byParameter = new Map<unknown, Set<unknown>>();

  constructor(paginators: readonly (Paginator | undefined)[]) {
    for (const { options = {} } of paginators.filter((one): one is Paginator => one?.name === 'cursor')) {
      const sources = this.#byParameter.get(options.param) ?? new Set();
      this.#byParameter.set(options.param, sources.add(options.from));
    }
  }

  /** A cursor that is read where every other operation with this parameter has it. */
  borrowFor(operation: Operation): Paginator | undefined {
    const inputs = inputsOf(operation);
    for (const input of inputs.filter((one) => isTokenInput(one, inputs))) {
      const [known, other] = this.#byParameter.get(input.key) ?? [];
      const isShared = typeof known === 'string' && other === undefined && !known.includes('.-1.');
      const from = isShared ? known : describedSource(input);
      if (from === undefined) continue;
      operation.warn(
        `the response doesn't show the next "${input.key}"; it is taken to be at "${from}"${settledBy(operation)}`,
      );
      return { name: 'cursor', options: { ...placeOf(input, operation), from } };
    }
    return undefined;
  }
}

/** "An offset to the next page, returned by the API" is usually returned as `next_page.offset`. */
function describedSource({ key, word, description = '' }: Input): string | undefined {
  return word === 'offset' && /next page/i.test(description) ? `next_page.${key}` : undefined;
}

/** The parameter or field which shows that a response may be one page of several. */
export function signOfPages(operation: Operation): string | undefined {
  const { paging, result } = operation;
  if (paging) return paging.paginator && 'its extension';
  const inputs = inputsOf(operation).filter(
    (one) => one.in !== 'header' || one.word.includes('continuation'),
  );
  const token = inputs.find((one) => isTokenInput(one, inputs) && !/^(after|next)$/.test(one.word));
  if (token && /^(GET|POST|QUERY)$/.test(operation.method)) return `"${token.key}"`;
  if (!isRead(operation)) return undefined;
  const { shape = unknownShape } = result.content ?? {};
  const fields = fieldsOf(shape);
  const isUndescribed = !itemsOf(shape) && propertiesOf(shape).length === 0;
  const holdsList =
    itemsOf(shape) !== undefined || (!isRecord(fields) && fields.some((one) => itemsOf(one.shape)));
  const sign =
    inputs.find(
      ({ word }) => (holdsList || isUndescribed) && /^(page(number|num|no|index)?|offset|skip)$/.test(word),
    ) ??
    inputs.find(
      ({ word }) => holdsList && (sizeInput.test(word) || /^(after|since|max)id$|^after$/.test(word)),
    ) ??
    fields.find(
      ({ word }) => holdsList && /^(hasmore|hasnext(page)?|next(page)?(url|link|token|cursor)?)$/.test(word),
    );
  return sign && `"${sign.key}"`;
}
