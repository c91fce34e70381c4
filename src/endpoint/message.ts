import type { CallSpec } from '../client/request/call-spec.js';
import { holdsFile } from '../client/request/form.js';
import { applyHeaders } from '../client/request/headers.js';
import { queryObject } from '../client/request/query.js';
import { isAbsolute } from '../client/request/url.js';
import type { Settings } from '../client/settings.js';
import { describe } from '../common/describe.js';
import { ParamError } from '../common/errors.js';
import { isData } from '../common/json.js';
import {
  isObject,
  isPlainObject,
  ownProperty,
  setOwn,
  withDefined,
  type PlainObject,
} from '../common/plain-object.js';
import { carryDigits, withExactNumbers, withPlainNumbers } from '../common/spelling.js';
import { hasChanged } from '../model/changes.js';
import { nestedAgain } from '../model/nested-keys.js';
import type { Attribute } from '../model/plan.js';
import { scopeFor, type Scope } from '../model/scope.js';
import { addressValue, bindPath } from './bind-path.js';
import { optionsOf, sendsBody, type Endpoint } from './endpoint.js';
import { formRulesOf } from './form-rules.js';
import { labelOf, passedParams, settingsFor, type Invocation } from './invocation.js';
import { parameterFor, paramOptionsOf, route, type Routed } from './parameters.js';
import { customPayload, payloadOf, standardPayload, type Payload } from './payload.js';
import { storeFor, type RecordStore } from './record-store.js';
import { requestKeyOf } from './request-key.js';
import { secretKeysOf, secretValuesOf } from './secrets.js';
import { wrapContext } from './wrap-context.js';

/** What the records in a response take over from its call, and who is told of them. */
export interface CallScope extends Scope {
  readonly store: RecordStore | undefined;
  readonly observers: Settings['observers'];
}

/** A call that is ready for the client. */
export interface Message extends Pick<Payload, 'sent' | 'values'> {
  readonly settings: Settings;
  readonly spec: CallSpec & { query: PlainObject };
  /** Those of the sent attributes that are changes. */
  readonly edited: readonly Attribute[];
  readonly scope: CallScope;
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
  if (hasBodyParam(endpoint)) return { data: undefined, sent: [], values: new Map() };
  return standardPayload(invocation, payload, routed.payload);
}

function wrapped(invocation: Invocation, data: unknown, params: PlainObject): unknown {
  const { endpoint, plan, record } = invocation;
  const wrap = endpoint.options.wrap ?? optionsOf(plan).wrap;
  if (!wrap || !isPlainObject(data)) return data;
  if (typeof wrap === 'string') return { [wrap]: data };
  const plain = withPlainNumbers(data) as PlainObject; // An object stays one.
  const body = wrap(plain, record, wrapContext(invocation, params));
  carryDigits(plain, body);
  return withExactNumbers(body);
}

/** Where the payload and the other parameters go. */
function place(
  invocation: Invocation,
  routed: Routed,
  data: unknown,
  params: PlainObject,
): { query: PlainObject; body: unknown } {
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
  // `query` may name attributes too. A parameter of its own takes no attribute that has its wire name.
  const moved = names.filter((name) => plan.byName.has(name) || !paramOptionsOf(endpoint, name));
  for (const { wireName } of moved.map((name) => parameterFor(name, endpoint, plan))) {
    if (!isObject(data) || ownProperty(data, wireName) === undefined) continue;
    if (ownProperty(query, wireName) === undefined) setOwn(query, wireName, data[wireName]);
    Reflect.deleteProperty(data, wireName);
  }
  return { query, body: wrapped(invocation, isPlainObject(data) ? nestedAgain(plan, data) : data, params) };
}

/** The resource's headers. Its content type describes the payloads that Kyrie makes, and no other body. */
function resourceHeaders({ endpoint, plan }: Invocation, body: unknown): Map<string, string> | undefined {
  const { headers } = optionsOf(plan);
  if (!headers || endpoint.options.headers === false) return undefined;
  const values = new Map<string, string>();
  applyHeaders(values, headers);
  const isJson = (endpoint.options.format ?? 'json') === 'json' && isData(body) && !holdsFile(body);
  if (!isJson) values.delete('content-type');
  return values;
}

function compose(invocation: Invocation): Message {
  const { endpoint, plan, record, binding, options } = invocation;
  const settings = settingsFor(invocation);
  const { returns, headers, format, timeout, retry, method = endpoint.verb } = endpoint.options;
  const { params, addressed } = gatherParams(invocation);
  const path = bindPath(invocation, addressed);
  const routed = route(params, endpoint, plan);
  const { data, sent, values } = choosePayload(invocation, params, routed);
  const { query: flatQuery, body } = place(invocation, routed, data, addressed);
  const query = nestedAgain(plan, flatQuery);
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
    outerHeaders: [resourceHeaders(invocation, body), headers || undefined, routed.headers],
    outerRetry: retry,
    ...formRulesOf(invocation, sent, (saved) => wrapped(invocation, nestedAgain(plan, saved), addressed)),
    invalidStatuses: optionsOf(plan).validationErrors?.statuses,
  };
  const request = endpoint.verb === 'GET' ? requestKeyOf(spec) : undefined;
  const scope = {
    ...scopeFor(plan, binding, addressed, request),
    store: storeFor(settings, invocation),
    observers: settings.observers,
  };
  return {
    settings,
    spec,
    sent,
    values,
    edited: record ? sent.filter((each) => hasChanged(record, each)) : [],
    scope,
  };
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
