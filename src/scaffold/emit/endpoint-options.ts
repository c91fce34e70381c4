import { callWith, listOf, objectOf, type Code, type Entries } from '../code/layout.js';
import { literal, quoted } from '../code/literals.js';
import type { Body, Operation, Stream } from '../openapi/api.js';
import { essenceOf, isJson } from '../openapi/media-types.js';
import { isDate } from '../types/type-refs.js';
import { branchesOf } from '../types/variant-choice.js';
import { alternativesOf, scalarOf } from '../openapi/shape.js';
import type { Paginator, PaginatorOption } from '../paging/paginator.js';
import type { MethodResult } from '../types/method-result.js';
import type { Method, ResourceClass, TypedArgument } from '../types/sdk-types.js';
import { conversionOptions, type Context } from './fields.js';
import type { SourceFile } from './source-file.js';

export const quotedIfAny = (text: string | undefined): string | undefined =>
  text === undefined ? undefined : quoted(text);

function optionCode(value: PaginatorOption): Code | undefined {
  if (typeof value !== 'object') return value === undefined ? undefined : literal(value);
  return 'header' in value ? objectOf({ header: quoted(value.header) }) : listOf(value.map(String));
}

function paginatorCall({ name, options = {} }: Paginator, file: SourceFile): Code {
  const entries = Object.entries(options).map(([key, value]) => [key, optionCode(value)] as const);
  return callWith(file.kyrie(name), [], Object.fromEntries(entries));
}

function paginateOption(
  { endpoint: { response, walk }, result: { walked } }: Method,
  file: SourceFile,
): Code | undefined {
  if (!walk || !walked) return response?.paginator && paginatorCall(response.paginator, file);
  const isEnvelope = walk.path !== response?.unwrap;
  const items = isEnvelope
    ? objectOf({ unwrap: quotedIfAny(walk.path), returns: returnsOption(walked, file) })
    : undefined;
  const paginator = paginatorCall(walk.paginator, file);
  return { open: `${file.kyrie('awaitable')}(`, items: items ? [paginator, items] : [paginator], close: ')' };
}

function streamOption({ format, until }: Stream, file: SourceFile): Code {
  return callWith(file.kyrie(format, 'kyrie/streams'), [], { until: quotedIfAny(until) });
}

function returnsOption(
  { returns, mayBeEmpty }: Pick<MethodResult, 'returns' | 'mayBeEmpty'>,
  file: SourceFile,
): string | undefined {
  if (typeof returns !== 'object') return quotedIfAny(returns);
  return file.converter({
    target: returns.target,
    skipsScalars: returns.skipsScalars === true || mayBeEmpty === true,
  });
}

function payloadOption({ endpoint: { operation, result, sends } }: Method): string | undefined {
  const { method } = operation;
  if (sends) return sends === (method === 'PATCH' ? 'changed' : 'all') ? undefined : sends;
  return result === 'action' && method !== 'GET' && method !== 'DELETE' ? 'passed' : undefined;
}

/** A patch format turns a record's changes into a patch. A caller's own patch needs only the content type. */
function formatOption(
  { encoding, shape, required, mayBeMultipart }: Body,
  isFromRecord: boolean,
): string | undefined {
  // Without a format, Kyrie chooses by whether the payload holds a file.
  if (mayBeMultipart) return undefined;
  if (encoding === 'form' || encoding === 'multipart') return encoding;
  if (encoding === 'text' || encoding === 'binary') return undefined;
  if (isFromRecord) return encoding === 'json' ? undefined : encoding;
  // Kyrie would send a string as plain text, and no body at all for no fields.
  const mayBeBlank =
    required &&
    shape.kind === 'object' &&
    !shape.others &&
    !shape.properties().some((one) => one.required && !one.readOnly);
  return mayBeBlank || alternativesOf(shape).some(({ kind }) => kind === 'string') ? 'json' : undefined;
}

const isValidHeader = (value: string) => /^[\x20-\x7e]+$/.test(value);

function headersOption(
  { body, result: { content } }: Operation,
  format: string | undefined,
  stream: Stream | undefined,
): Code | undefined {
  const isImplied = (mediaType: string) =>
    mediaType.includes('*') ||
    essenceOf(mediaType) === `application/${format?.endsWith('-patch') ? `${format}+` : ''}json`;
  const sent =
    body && format !== 'form' && format !== 'multipart' && !isImplied(body.mediaType)
      ? body.mediaType
      : undefined;
  const isUsual =
    !content ||
    essenceOf(content.mediaType) === 'application/json' ||
    (isJson(content) && content.mediaType.includes('*'));
  const header = (value: string | undefined) =>
    value !== undefined && isValidHeader(value) ? quoted(value) : undefined;
  return objectOf({
    accept: header(stream?.mediaType ?? (isUsual ? undefined : content.mediaType)),
    'content-type': header(sent),
  });
}

function argumentOptions(
  argument: TypedArgument,
  { attributes }: ResourceClass,
  { file, keys }: Context,
  body: Body | undefined,
): Code | undefined {
  const { name, key, in: place, style } = argument;
  const conversion = conversionOptions(argument, file);
  // A `Date` is sent as a timestamp anyway.
  const shared =
    argument.type.conversion?.target === 'Date' ? { ...conversion, type: undefined } : conversion;
  if (place === 'path' || place === 'querystring') return objectOf({ style: quotedIfAny(style), ...shared });
  // Kyrie would otherwise treat the parameter as it treats the attribute of that name.
  const namesake = attributes.find((attribute) => attribute.name === name && attribute.decorator !== 'Param');
  const isConvertible = () =>
    branchesOf(argument.shape).leaves.some(
      (leaf) => !scalarOf(leaf) || (leaf.kind === 'string' && isDate(leaf)),
    );
  const differs =
    namesake &&
    ((namesake.writeKey ?? namesake.key) !== key || (namesake.type.conversion && isConvertible()));
  const needsKey = place !== 'body' && (differs === true || keys.naming(name) !== key || place === 'header');
  const isMoved = place === 'header' || place === 'cookie' || place === 'body';
  return objectOf({
    in: isMoved ? quoted(place) : undefined,
    key: needsKey ? quoted(key) : undefined,
    style: quotedIfAny(style),
    contentType: quotedIfAny(place === 'field' ? body?.partTypes?.get(key) : undefined),
    ...shared,
  });
}

function paramOptions(method: Method, owner: ResourceClass, context: Context): Code | undefined {
  const { sends, operation, keys } = method.endpoint;
  const styledAttributes = (
    sends ? owner.attributes.filter(({ decorator }) => decorator === 'Write') : []
  ).map(({ name, key, writeKey = key }): [string, Code | undefined] => [
    name,
    objectOf({
      key: quotedIfAny(keys?.get(name)),
      style: quotedIfAny(operation.body?.styles.get(writeKey)),
      contentType: quotedIfAny(operation.body?.partTypes?.get(writeKey)),
    }),
  ]);
  const passed = method.arguments.map((one): [string, Code | undefined] => [
    one.name,
    argumentOptions(one, owner, context, operation.body),
  ]);
  return objectOf(Object.fromEntries([...styledAttributes, ...passed]));
}

/** The options of an endpoint's decorator, but for `unwrap`, which its class may share. */
export function endpointOptions(method: Method, owner: ResourceClass, context: Context): Entries {
  const { operation, result, sends, wrap, isReceipt } = method.endpoint;
  const stream = result === 'stream' ? operation.result.stream : undefined;
  const { file } = context;
  const format = operation.body && formatOption(operation.body, sends !== undefined);
  const hasBodyOfFields =
    !/^(GET|DELETE|HEAD|OPTIONS|TRACE)$/.test(operation.method) &&
    method.arguments.every((one) => one.in !== 'body');
  const query = hasBodyOfFields ? method.arguments.filter((one) => one.in === 'query') : [];
  return {
    method: /^(GET|POST|PUT|PATCH|DELETE)$/.test(operation.method) ? undefined : quoted(operation.method),
    paginate: paginateOption(method, file),
    stream: stream && streamOption(stream, file),
    returns: returnsOption(method.result, file),
    answer: isReceipt ? quoted('ignore') : undefined,
    payload: quotedIfAny(payloadOption(method)),
    format: quotedIfAny(format),
    wrap: quotedIfAny(wrap),
    query: query.length > 0 ? listOf(query.map(({ name }) => quoted(name))) : undefined,
    params: objectOf(
      Object.fromEntries(
        method.arguments.map(({ name, fixed }) => [name, fixed === undefined ? undefined : literal(fixed)]),
      ),
    ),
    paramOptions: paramOptions(method, owner, context),
    headers: headersOption(operation, format, stream),
  };
}
