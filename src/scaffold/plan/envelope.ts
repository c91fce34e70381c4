import { plain, singular } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { isJson } from '../openapi/media-types.js';
import { segmentsOf } from '../openapi/route.js';
import { itemsOf, present, propertiesOf, scalarOf, type Property, type Shape } from '../openapi/shape.js';
import { evidentPaginator, mayHaveMorePages } from '../paging/evident-paginator.js';
import { isEnvelopeKey } from '../paging/find-list.js';
import type { Payload } from './call.js';
import { recordOf } from './merge-shapes.js';

/** Keys that stand beside the data in an envelope, and say nothing of it. */
export const isAside = (key: string): boolean =>
  /^(meta(data)?|links|included|errors?|warnings|messages?|msg|success|ok|status(code)?|code|requestid|jsonapi|kind|object|apiversion|total\w*|count)$/.test(
    plain(key),
  );

/** Whether `key` names what the operation is about, as `pet` does for `/pets/{id}`. */
function namesSubject({ key, shape }: Property, operation: Operation): boolean {
  const subject = segmentsOf(operation.path).findLast((segment) => !segment.includes('{}')) ?? '';
  const nouns = [subject, present(itemsOf(shape) ?? shape).name ?? ''].map((noun) => plain(singular(noun)));
  return isEnvelopeKey(key) || nouns.includes(plain(singular(key)));
}

const hasId = (shape: Shape) =>
  propertiesOf(shape).some((one) => plain(one.key) === 'id' && scalarOf(one.shape));

/** The one record in an envelope. */
export function enclosedRecord(shape: Shape, operation: Operation): Property | undefined {
  const contents = propertiesOf(shape).filter(({ key }) => !isAside(key));
  const [only, ...rest] = contents.filter((property) => !scalarOf(property.shape));
  if (!only || rest.length > 0 || !recordOf(only.shape) || !namesSubject(only, operation)) return undefined;
  // Beside further values, `data` is the record only if it is the one with an id.
  return contents.length === 1 || (only.key === 'data' && hasId(only.shape) && !hasId(shape))
    ? only
    : undefined;
}

/** The one list in an envelope, with the properties beside it. It may be a level down, as in `_embedded.pets`. */
function enclosedList(
  shape: Shape,
  operation: Operation,
  depth = 0,
): { path: string; list: Shape; beside: Property[] } | undefined {
  const properties = propertiesOf(shape);
  if (hasId(shape)) return undefined;
  const lists = properties.filter(({ key, shape: value }) => itemsOf(value) && !isAside(key));
  const named = lists.filter((property) => namesSubject(property, operation));
  const [list, other] = named.length > 0 ? named : lists;
  if (list)
    return other
      ? undefined
      : { path: list.key, list: list.shape, beside: properties.filter((one) => one !== list) };
  const holder = depth === 0 ? properties.find(({ key }) => isEnvelopeKey(key)) : undefined;
  const inner = holder && enclosedList(holder.shape, operation, 1);
  if (!inner) return undefined;
  return {
    ...inner,
    path: `${holder.key}.${inner.path}`,
    beside: [...inner.beside, ...properties.filter((one) => one !== holder)],
  };
}

/** The data of a JSON response. An envelope stays whole where it holds something that a caller may need. */
export function usualPayload(operation: Operation): Payload | undefined {
  const { content } = operation.result;
  if (!content || !isJson(content)) return undefined;
  const { shape } = content;
  if (itemsOf(shape)) return { shape, paginator: evidentPaginator(operation, shape, undefined) };
  const enclosed = enclosedList(shape, operation);
  if (enclosed && operation.method === 'GET') {
    const { path, list, beside } = enclosed;
    const paginator = evidentPaginator(operation, list, path);
    const isCollection = !segmentsOf(operation.path).at(-1)?.includes('{}') || isEnvelopeKey(path);
    const isBare =
      beside.length === 0 || (beside.every(({ key }) => isAside(key)) && !mayHaveMorePages(operation));
    if (paginator || (isCollection && isBare)) return { shape: list, unwrap: path, paginator };
  }
  const record = enclosedRecord(shape, operation);
  return record ? { shape: record.shape, unwrap: record.key } : { shape };
}
