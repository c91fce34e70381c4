import { essenceOf } from '../openapi/media-types.js';
import { isNullable, itemsOf, type Shape } from '../openapi/shape.js';
import type { Endpoint } from '../plan/class-plan.js';
import type { Conversion, Declaration, TypeRef } from './declaration.js';
import type { Place } from './declarations.js';
import { listType, plainType, typeNamed, unionOf } from './type-refs.js';
import type { TypeTable } from './type-table.js';

export interface MethodResult {
  readonly kind: 'One' | 'Many' | 'Paged' | 'Action';
  readonly type?: TypeRef;
  /** Nothing where the method's own class is right. */
  readonly returns?: Conversion | 'json' | 'text' | 'blob' | 'stream' | 'void' | 'response' | undefined;
  readonly mayBeEmpty?: boolean;
}

function rawResult({ operation: { method, result } }: Endpoint): MethodResult {
  const { content, isUndescribed } = result;
  if (!/^(GET|POST|PUT|PATCH|DELETE)$/.test(method) || (!content && isUndescribed)) {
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

export function resultOf(endpoint: Endpoint, owner: Declaration, table: TypeTable): MethodResult {
  const { operation, response, result, isStatic, name } = endpoint;
  if (result === 'action') return { kind: 'Action' };
  if (!response) return rawResult(endpoint);
  const items = itemsOf(response.shape);
  const mayBeEmpty = !response.paginator && (operation.result.mayBeEmpty || isNullable(response.shape));
  const place = { owner, words: `${name} ${items ? 'item' : 'result'}` };
  const data = result === 'record' ? typeNamed(owner) : dataType(items ?? response.shape, place, table);
  const conversion =
    data.conversion && items && isNullable(items)
      ? { ...data.conversion, skipsScalars: true }
      : data.conversion;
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
