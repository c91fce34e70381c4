import { essenceOf } from '../openapi/media-types.js';
import { isNullable, itemsOf, unknownShape, type Shape } from '../openapi/shape.js';
import type { Endpoint } from '../plan/class-plan.js';
import type { Conversion, Declaration, TypeRef } from './declaration.js';
import type { Place } from './declarations.js';
import { listType, plainType, typeNamed, unionOf } from './type-refs.js';
import type { TypeTable } from './type-table.js';

export interface MethodResult {
  readonly kind: 'One' | 'Many' | 'Paged' | 'Action' | 'Streamed';
  readonly type?: TypeRef;
  /** Nothing where the method's own class is right. */
  readonly returns?: Conversion | 'json' | 'text' | 'blob' | 'stream' | 'void' | 'response' | undefined;
  readonly mayBeEmpty?: boolean;
  /** The items that a walk gives, where the method resolves to one response. */
  readonly walked?: { readonly type: TypeRef; readonly returns: Conversion | 'json' } | undefined;
}

function rawResult({ operation: { method, result } }: Endpoint): MethodResult {
  const { content, isUndescribed } = result;
  if (/^(HEAD|OPTIONS|TRACE)$/.test(method) || (!content && isUndescribed)) {
    return { kind: 'One', type: plainType('ClientResponse'), returns: 'response' };
  }
  if (!content) return { kind: 'One', type: plainType('void'), returns: 'void' };
  if (essenceOf(content.mediaType) === 'text/event-stream') {
    return { kind: 'One', type: plainType('ReadableStream<Uint8Array>'), returns: 'stream' };
  }
  if (content.encoding === 'binary') return { kind: 'One', type: plainType('Blob'), returns: 'blob' };
  return { kind: 'One', type: plainType('string'), returns: 'text' };
}

/** `returns` builds classes, so a date that stands alone stays text. */
function dataType(shape: Shape, place: Place, table: TypeTable): TypeRef {
  const type = table.typeOf(shape, place, 'read');
  return type.conversion?.target === 'Date' ? table.typeOf(shape, place, 'json') : type;
}

function conversionOf({ conversion }: TypeRef, items: Shape | undefined): Conversion | undefined {
  return conversion && items && isNullable(items) ? { ...conversion, skipsScalars: true } : conversion;
}

/** The items of a method's walk. */
export function walkedBy(
  { walk, name, role }: Endpoint,
  owner: Declaration,
  table: TypeTable,
): MethodResult['walked'] {
  const items = walk && itemsOf(walk.shape);
  if (!items) return undefined;
  const type = role === 'all' ? typeNamed(owner) : dataType(items, { owner, words: `${name} item` }, table);
  return { type, returns: conversionOf(type, items) ?? 'json' };
}

function streamResult({ operation, name }: Endpoint, owner: Declaration, table: TypeTable): MethodResult {
  const item = operation.result.stream?.item ?? unknownShape;
  const type = dataType(item, { owner, words: `${name} item` }, table);
  return {
    kind: 'Streamed',
    type,
    returns: item.kind === 'string' ? 'text' : (conversionOf(type, item) ?? 'json'),
  };
}

export function resultOf(endpoint: Endpoint, owner: Declaration, table: TypeTable): MethodResult {
  const { operation, response, result, isStatic, name } = endpoint;
  if (result === 'action') return { kind: 'Action' };
  if (result === 'stream') return streamResult(endpoint, owner, table);
  if (!response) return rawResult(endpoint);
  const items = itemsOf(response.shape);
  const mayBeEmpty = !response.paginator && (operation.result.mayBeEmpty || isNullable(response.shape));
  const place = { owner, words: `${name} ${items ? 'item' : 'result'}` };
  const data = result === 'record' ? typeNamed(owner) : dataType(items ?? response.shape, place, table);
  const conversion = conversionOf(data, items);
  const isOwnClass = isStatic && conversion?.target === owner && !conversion.skipsScalars && !mayBeEmpty;
  const returns = isOwnClass ? undefined : (conversion ?? 'json');
  if (!mayBeEmpty)
    return { kind: response.paginator ? 'Paged' : items ? 'Many' : 'One', type: data, returns };
  const absent = [
    ...(isNullable(response.shape) ? ['null'] : []),
    ...(operation.result.mayBeEmpty ? ['undefined'] : []),
  ];
  return {
    kind: 'One',
    type: unionOf([items ? listType(data) : data, plainType(...absent)]),
    returns,
    mayBeEmpty,
  };
}
