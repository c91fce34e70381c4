import type { CallSpec } from '../client/request/call-spec.js';
import { queryObject, type ParamStyle } from '../client/request/query.js';
import { isAbsolute } from '../client/request/url.js';
import { describe } from '../common/describe.js';
import { ParamError } from '../common/errors.js';
import {
  isObject,
  isPlainObject,
  own,
  setOwn,
  withDefined,
  type PlainObject,
} from '../common/plain-object.js';
import { scopeFor, type Scope } from '../model/convert/decode.js';
import type { Attribute } from '../model/plan.js';
import { addressValue, bindPath } from './bind-path.js';
import { optionsOf, sendsBody, type Endpoint } from './endpoint.js';
import { labelOf, passedParams, type Invocation } from './invocation.js';
import { parameterFor, route, type Routed } from './parameters.js';
import { customPayload, payloadOf, standardPayload, type Payload } from './payload.js';
import { secretKeysOf, secretValuesOf } from './secrets.js';

/** A call that is ready for the client. */
export interface Message {
  readonly spec: CallSpec & { query: PlainObject };
  /** The attributes that it carries. */
  readonly sent: readonly Attribute[];
  /** What the records in its response take over. */
  readonly scope: Scope;
}

/** Passed values win, then those that `params` computes, then the record's, then fixed defaults. */
function gatherParams(invocation: Invocation): { params: PlainObject; addressed: PlainObject } {
  const { endpoint, plan, record } = invocation;
  const defaults = endpoint.options.params;
  const computed =
    typeof defaults === 'function' ? (defaults as (record: unknown) => object)(record) : undefined;
  const given = withDefined(computed ? withDefined({}, computed) : {}, passedParams(invocation));
  const params: PlainObject = defaults && !computed ? withDefined(withDefined({}, defaults), given) : given;
  if (!record) return { params, addressed: params };
  const fromRecord: PlainObject = {};
  for (const name of endpoint.names) setOwn(fromRecord, name, addressValue(record, plan, name));
  for (const { name, role } of plan.attributes) if (role === 'param') fromRecord[name] = record[name];
  return { params, addressed: { ...withDefined(params, fromRecord), ...given } };
}

const hasBodyParam = ({ options }: Endpoint): boolean =>
  Object.values(options.paramOptions ?? {}).some((each) => each.in === 'body');

function choosePayload(invocation: Invocation, params: PlainObject, routed: Routed): Payload {
  const { endpoint, plan, record, options } = invocation;
  const whole = options.body === undefined ? routed.body : options.body;
  if (whole !== undefined) return customPayload(invocation, whole);
  const payload = payloadOf(endpoint, plan);
  if (typeof payload === 'function') return customPayload(invocation, payload(record, params));
  if (hasBodyParam(endpoint)) return { data: undefined, sent: [] };
  return standardPayload(invocation, payload, routed.payload);
}

function wrapped({ endpoint, plan, record }: Invocation, data: unknown): unknown {
  const wrap = endpoint.options.wrap ?? optionsOf(plan).wrap;
  if (!wrap || !isPlainObject(data)) return data;
  return typeof wrap === 'function' ? wrap(data, record) : { [wrap]: data };
}

function stylesOf({ endpoint, plan }: Invocation): Map<string, ParamStyle | undefined> | undefined {
  const { paramOptions } = endpoint.options;
  const entries = Object.keys(paramOptions ?? {}).map((name) => {
    const { wireName, style } = parameterFor(name, endpoint, plan);
    return [wireName, style === 'json' ? undefined : style] as const;
  });
  return paramOptions && new Map(entries);
}

/** Where the payload and the other parameters go. */
function place(invocation: Invocation, routed: Routed, data: unknown): { query: PlainObject; body: unknown } {
  const { endpoint, plan, options } = invocation;
  const { query: names = [] } = endpoint.options;
  const { query } = routed;
  const hasOwnBody = options.body !== undefined || hasBodyParam(endpoint);
  // A body that was given whole has no room for parameters.
  if (hasOwnBody) return { query: { ...routed.payload, ...query }, body: data };
  if (!sendsBody(endpoint)) {
    if (data === undefined || isObject(data)) return { query: { ...data, ...query }, body: undefined };
    throw new ParamError(`A ${endpoint.verb} payload goes in the query, so it can't be ${describe(data)}`);
  }
  // `query` may name attributes too.
  for (const { wireName } of names.map((name) => parameterFor(name, endpoint, plan))) {
    if (!isObject(data) || own(data, wireName) === undefined) continue;
    if (own(query, wireName) === undefined) setOwn(query, wireName, data[wireName]);
    Reflect.deleteProperty(data, wireName);
  }
  return { query, body: wrapped(invocation, data) };
}

function compose(invocation: Invocation): Message {
  const { endpoint, plan, binding, options } = invocation;
  const { returns, headers, format, timeout, retry, method = endpoint.verb } = endpoint.options;
  const { params, addressed } = gatherParams(invocation);
  const path = bindPath(invocation, addressed);
  const routed = route(params, endpoint, plan);
  const { data, sent } = choosePayload(invocation, params, routed);
  const { query, body } = place(invocation, routed, data);
  const spec: Message['spec'] = {
    ...options,
    secretKeys: () => secretKeysOf(invocation),
    secretValues: () => secretValuesOf(invocation, addressed),
    method,
    path,
    pathIsLink: isAbsolute(path) && !isAbsolute(endpoint.path),
    query: options.query ? withDefined(query, queryObject(options.query)) : query,
    body,
    format,
    returns: returns === 'text' || returns === 'blob' || returns === 'stream' ? returns : undefined,
    timeout: options.timeout ?? timeout,
    resource: plan.type.name,
    endpoint: endpoint.name,
    pathTemplate: endpoint.path,
    outerHeaders: [headers || undefined, routed.headers],
    outerRetry: retry,
    styles: stylesOf(invocation),
    invalidStatuses: optionsOf(plan).validationErrors?.statuses,
  };
  return { spec, sent, scope: scopeFor(plan, binding, addressed) };
}

/** Binds the path and chooses the payload, from the values as they are at this moment. */
export function messageFor(invocation: Invocation): Message {
  try {
    return compose(invocation);
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
    const { message, cause } = error;
    throw new ParamError(`${labelOf(invocation)}: ${message}`, cause === undefined ? undefined : { cause });
  }
}
