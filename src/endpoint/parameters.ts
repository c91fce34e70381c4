import { percentEncode, scalarText, separators } from '../client/request/query.js';
import { attempt } from '../common/attempt.js';
import { ExactNumber } from '../common/exact-number.js';
import { stringifyJson } from '../common/json.js';
import {
  isList,
  isObject,
  isPlainObject,
  mapValues,
  ownProperty,
  setOwn,
  type PlainObject,
} from '../common/plain-object.js';
import { encodeValue } from '../model/convert/encode.js';
import { transformedValue } from '../model/convert/outgoing.js';
import type { Attribute, Conversion, Plan } from '../model/plan.js';
import { sendsBody, type Endpoint } from './endpoint.js';
import type { ParamOptions } from './options.js';

export interface Parameter extends Conversion, Pick<ParamOptions, 'in' | 'style'> {
  readonly wireName: string;
}

export function paramOptionsOf({ options }: Endpoint, name: string): ParamOptions | undefined {
  return ownProperty(options.paramOptions, name) as ParamOptions | undefined; // `own` forgets the type of the values.
}

/** A filter names a field as the server shows it, unless the attribute is written as a link by id or in a form of its own. */
function filterKeyOf({ readKey, writeKey, encode }: Attribute): string {
  const isOwnForm = encode ? !/attributes$/i.test(writeKey) : /([_-]id|Id|ID)s?$/.test(writeKey);
  return isOwnForm ? writeKey : readKey;
}

/** How a parameter is sent: by its own options, or else like the attribute of its name. */
export function parameterFor(name: string, endpoint: Endpoint, plan: Plan): Parameter {
  const given = paramOptionsOf(endpoint, name);
  const attribute = given ? undefined : plan.byName.get(name);
  const key = attribute && (sendsBody(endpoint) ? attribute.writeKey : filterKeyOf(attribute));
  const { encode, ...rest } = given ?? {};
  return {
    ...(attribute ?? { label: `"${name}"`, naming: plan.naming, ...rest }),
    ...(encode && { encode: (value: unknown) => encode(value, plan.naming) }),
    wireName: given?.key ?? key ?? plan.naming(name),
    in: given?.in ?? (endpoint.options.query?.includes(name) ? 'query' : undefined),
  };
}

/** A filter on an attribute, such as a range or a list of states, holds values that its `encode` takes one by one. */
function encodeFilter(value: unknown, parameter: Parameter, previous?: unknown): unknown {
  if (!parameter.encode || !(isList(value) || isPlainObject(value)))
    return encodeValue(value, parameter, previous);
  const whole = attempt(() => encodeValue(value, parameter, previous));
  if (whole !== undefined && !Number.isNaN(whole)) return whole;
  const each = (item: unknown): unknown => encodeFilter(item, parameter);
  return isList(value) ? value.map(each) : mapValues(value, each);
}

export function encodeParameter(value: unknown, parameter: Parameter, previous?: unknown): unknown {
  const wire = encodeFilter(value, parameter, previous);
  return parameter.style === 'json' && wire !== undefined ? stringifyJson(wire) : wire;
}

/** A value for a header, cookie or path, where a list or an object's keys and values are joined. */
export function joined(
  wire: unknown,
  { wireName, style }: Parameter,
  escape = (text: string): string => text,
): string {
  if (wire instanceof ExactNumber || (!isList(wire) && !isObject(wire)))
    return escape(scalarText(wire, wireName));
  const items = isList(wire) ? wire : Object.entries(wire).flat();
  const separator = (style !== 'json' && style && separators[style]) || ',';
  return items.map((item) => escape(scalarText(item, wireName))).join(separator);
}

/** The parameters that the path did not use, under their wire names, by where they go. */
export interface Routed {
  readonly payload: PlainObject;
  readonly query: PlainObject;
  readonly headers: Record<string, string>;
  /** The parameter that is the whole body. */
  body?: unknown;
}

export function route(params: PlainObject, endpoint: Endpoint, plan: Plan): Routed {
  const routed: Routed = { payload: {}, query: {}, headers: {} };
  const cookies: string[] = [];
  for (const [name, value] of Object.entries(params)) {
    if (endpoint.names.includes(name)) continue;
    const parameter = parameterFor(name, endpoint, plan);
    const { wireName, in: place } = parameter;
    const isAttribute = endpoint.verb !== 'GET' && plan.byName.has(name) && !paramOptionsOf(endpoint, name);
    const wire = encodeParameter(isAttribute ? transformedValue(plan, name, value) : value, parameter);
    if (place === 'body') routed.body = wire;
    else if (place === 'query' || !place) setOwn(place ? routed.query : routed.payload, wireName, wire);
    else if (wire === null) continue;
    else if (place === 'header') routed.headers[wireName] = joined(wire, parameter);
    else cookies.push(`${wireName}=${joined(wire, parameter, cookieText)}`);
  }
  if (cookies.length > 0) routed.headers.cookie = cookies.join('; ');
  return routed;
}

/** Escapes only what a cookie can't hold, since a server may not unescape the rest. */
const cookieText = (text: string): string =>
  text.replace(/[^\x21\x23-\x2b\x2d-\x3a\x3c-\x5b\x5d-\x7e]+/g, percentEncode);
