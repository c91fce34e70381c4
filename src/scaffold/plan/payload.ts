import { distance, nearest, suggestion } from '../config/nearest.js';
import type { OperationEntry } from '../config/config.js';
import type { Operation } from '../openapi/api.js';
import { isJson } from '../openapi/media-types.js';
import { itemsOf, present, propertiesOf, shapeAt, unknownShape, type Shape } from '../openapi/shape.js';
import { evidentPaginator } from '../paging/evident-paginator.js';
import { findPaginator, listOf, unknownList } from '../paging/find-walk.js';
import type { Paginator } from '../paging/paginator.js';
import { fieldsOf, inputsOf } from '../paging/signs.js';
import type { Choice, Located, Payload } from './call.js';
import { usualPayload } from './envelope.js';
import { recordOf } from './merge-shapes.js';

const paginatorNames = ['linkHeader', 'nextUrl', 'cursor', 'pageNumber', 'offset'] as const;

const usualParameters: Partial<Record<Paginator['name'], string>> = {
  cursor: 'cursor',
  pageNumber: 'page',
  offset: 'offset',
};

const pathsIn = (shape: Shape | undefined) => fieldsOf(shape).map(({ path }) => path);

/** The paginator of an entry. A response may hold more than its schema shows, so only a near miss is refused there. */
function chosenPaginator(operation: Operation, entry: Located<OperationEntry>): Paginator | undefined {
  const { paginate } = entry;
  const name = paginate && paginatorNames.find((one) => paginate[one]);
  if (!paginate || !name) return undefined;
  const options = paginate[name] ?? {};
  const inputs = inputsOf(operation).map(({ key }) => key);
  const { param = usualParameters[name] } = options;
  const paths = pathsIn(operation.result.content?.shape);
  // A parameter that the document forgot shows in the response that repeats it.
  const known = [...inputs, ...paths.map((path) => path.split('.').at(-1))];
  if (typeof param === 'string' && inputs.length > 0 && !known.includes(param))
    throw entry.mistake(
      ['paginate', name, 'param'],
      `the operation takes no "${param}" (an overlay can add it); ${suggestion(param, inputs)}`,
    );
  for (const key of ['from', 'hasMore', 'total', 'totalPages']) {
    const path = options[key];
    const near = typeof path === 'string' && !paths.includes(path) ? nearest(path, paths) : undefined;
    if (
      typeof path === 'string' &&
      near !== undefined &&
      distance(path, near) <= Math.min(2, path.length / 4)
    )
      throw entry.mistake(['paginate', name, key], `the response has no "${path}"; did you mean "${near}"?`);
  }
  return { name, options };
}

/** Where a lazy list's evident paginator is wrong or incomplete, the closer look wins. */
function corrected(operation: Operation, payload: Payload): Payload {
  const { paginator, shape, unwrap } = payload;
  if (!paginator || !(operation.paging?.paginator ?? /^(cursor|nextUrl)$/.test(paginator.name)))
    return payload;
  const found = findPaginator(operation, { path: unwrap, shape });
  return found && (operation.paging?.paginator ?? found.name === 'nextUrl')
    ? { ...payload, paginator: found }
    : payload;
}

/** The data at a path, as a lazy collection if it is a list whose pages are known. */
function payloadAt(operation: Operation, shape: Shape, unwrap: string | undefined): Payload {
  if (!itemsOf(shape)) return { shape, unwrap };
  const evident = evidentPaginator(operation, shape, unwrap);
  if (evident) return corrected(operation, { shape, unwrap, paginator: evident });
  return { shape, unwrap, paginator: findPaginator(operation, { path: unwrap, shape }) };
}

function shapeUnder(whole: Shape, path: string, entry: Located<OperationEntry>): Shape {
  const found = shapeAt(whole, path) ?? shapeAt(recordOf(whole), path);
  if (found) return found;
  const object = present(whole);
  if (object.kind === 'unknown' || (object.kind === 'object' && object.others)) return unknownShape;
  throw entry.mistake(['unwrap'], `the response has no "${path}"; ${suggestion(path, pathsIn(whole))}`);
}

function entryPayload(
  operation: Operation,
  entry: Located<OperationEntry>,
  usual: Payload | undefined,
): Payload {
  const { content } = operation.result;
  if (content && !isJson(content))
    throw entry.mistake(
      [],
      `the response is ${content.mediaType}, so it has no JSON to unwrap or page; remove the key`,
    );
  const whole = content?.shape ?? unknownShape;
  const paginator = chosenPaginator(operation, entry);
  const implied = paginator && !(usual && itemsOf(usual.shape)) ? listOf(operation)?.path : usual?.unwrap;
  const unwrap = entry.unwrap === false ? undefined : (entry.unwrap ?? implied);
  const shape = unwrap === undefined ? whole : shapeUnder(whole, unwrap, entry);
  if (!paginator) return entry.paginate === false ? { shape, unwrap } : payloadAt(operation, shape, unwrap);
  if (shape.kind === 'unknown') return { shape: unknownList, unwrap, paginator };
  if (itemsOf(shape)) return { shape, unwrap, paginator };
  const lists = fieldsOf(whole)
    .filter((field) => itemsOf(field.shape))
    .map(({ path }) => path);
  throw entry.mistake(
    ['paginate'],
    `the data is no list; set "unwrap" to the list${lists.length > 0 ? `: ${lists.join(' or ')}` : ''}`,
  );
}

/** A resource's `unwrap` is where one record is. Its list is under the same key, or else is the envelope's list. */
function resourcePayload(operation: Operation, whole: Shape, unwrap: string): Payload | undefined {
  const shape = shapeAt(whole, unwrap);
  if (shape) return payloadAt(operation, shape, unwrap);
  const list = operation.method === 'GET' && !/[}]\/?$/.test(operation.path) ? listOf(operation) : undefined;
  return list && recordOf(itemsOf(list.shape)) ? payloadAt(operation, list.shape, list.path) : undefined;
}

/** A method goes on giving what it gave: the same part of the body, and as a collection only if it was one. */
function earlierPayload(
  operation: Operation,
  whole: Shape,
  { method }: NonNullable<Choice['earlier']>,
  usual: Payload,
): Payload {
  const shape = method.unwrap === undefined ? whole : shapeAt(whole, method.unwrap);
  if (!shape) return usual;
  if (!method.returns.startsWith('Paged')) return { shape, unwrap: method.unwrap };
  return usual.paginator && usual.unwrap === method.unwrap
    ? usual
    : payloadAt(operation, shape, method.unwrap);
}

/** The data of an operation's JSON response. */
export function payloadOf(operation: Operation, { entry, resource, earlier }: Choice): Payload | undefined {
  const found = usualPayload(operation);
  const whole = operation.result.content?.shape;
  const ofResource =
    found && whole && resource?.unwrap !== undefined
      ? resourcePayload(operation, whole, resource.unwrap)
      : undefined;
  const usual = ofResource ?? (found && corrected(operation, found));
  if (entry && (entry.unwrap !== undefined || entry.paginate)) {
    const chosen = entryPayload(operation, entry, usual);
    const staysPromise = !entry.paginate && earlier && !earlier.method.returns.startsWith('Paged');
    return staysPromise ? { ...chosen, paginator: undefined } : chosen;
  }
  if (usual && entry?.paginate === false) return { ...usual, paginator: undefined };
  return usual && whole && earlier ? earlierPayload(operation, whole, earlier, usual) : usual;
}

/** Beside anything but a record or a list, the rest of an envelope may be the point of the call. */
export function withEnvelope(operation: Operation, payload: Payload | undefined): Payload | undefined {
  const whole = operation.result.content?.shape;
  return payload && whole && !itemsOf(payload.shape) && propertiesOf(whole).length > 1
    ? { shape: whole }
    : payload;
}
