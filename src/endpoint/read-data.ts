import type { Reply } from '../client/response/reply.js';
import { attempt } from '../common/attempt.js';
import { tick } from '../common/clock.js';
import { describe } from '../common/describe.js';
import { DecodeError, messageOf } from '../common/errors.js';
import { isList, isObject, ownProperty, readPath, type PlainObject } from '../common/plain-object.js';
import { carryDigits, spellingOf } from '../common/spelling.js';
import { decodeInstance } from '../model/convert/decode.js';
import { isNestedClass, itemType } from '../model/convert/declared-type.js';
import { transformedValue } from '../model/convert/outgoing.js';
import { keyFrom, keyOf } from '../model/identity.js';
import { Merge } from '../model/merge/merge.js';
import { batch } from '../model/notifications.js';
import { planOf, type Plan } from '../model/plan.js';
import { isRecord, stateOf } from '../model/record-state.js';
import type { Scope } from '../model/scope.js';
import { SharedRecords } from '../model/shared-records.js';
import { snapshot } from '../model/snapshot.js';
import {
  holdsId,
  holdsNoAttribute,
  holdsOnlyEnvelopeFields,
  isDeclared,
  isEnvelope,
} from '../model/wire-shape.js';
import { recordFlags } from './answer/failure-flags.js';
import { isOwnAddress, optionsOf, sendsBody } from './endpoint.js';
import { passedParams, type Invocation } from './invocation.js';
import type { CallScope } from './message.js';
import type { Unwrap } from './options.js';

/** The class that an endpoint makes of this data, or `undefined` to leave it as JSON. */
export function targetOf({ endpoint, plan }: Invocation, data: unknown): Plan | undefined {
  const { returns } = endpoint.options;
  if (typeof returns !== 'function') return returns ? undefined : plan;
  const type = itemType(returns(data));
  return isNestedClass(type) ? planOf(type, plan.naming) : undefined;
}

/** The class that an endpoint makes whatever arrives, if there is one. */
export function fixedTarget(invocation: Invocation): Plan | undefined {
  const { returns } = invocation.endpoint.options;
  return typeof returns === 'function' && returns.length > 0 ? undefined : targetOf(invocation, undefined);
}

export function unwrapOf(invocation: Invocation): Unwrap | undefined {
  const { endpoint, plan } = invocation;
  return (
    endpoint.options.unwrap ?? optionsOf(fixedTarget(invocation) ?? plan).unwrap ?? optionsOf(plan).unwrap
  );
}

/** The data inside its envelope; `undefined` where the body has no such place. */
export function unwrapped(invocation: Invocation, reply: Reply, body: unknown): unknown {
  const unwrap = unwrapOf(invocation);
  if (!unwrap) return body;
  if (body === undefined || body === null) {
    // Only the user's function can know that no data stands for an empty list.
    const list = typeof unwrap === 'function' && attempt(() => unwrap(body));
    return isList(list) ? list : body;
  }
  if (typeof unwrap === 'string') return readPath(body, unwrap);
  try {
    const data = unwrap(body);
    if (spellingOf(body)) carryDigits(body, data);
    return data;
  } catch (error) {
    throw reply.unreadable(`unwrap failed: ${messageOf(error)}`);
  }
}

/** The error for data that is not what the endpoint needs. */
export function unexpected(invocation: Invocation, reply: Reply, data: unknown, wanted: string): DecodeError {
  const unwrap = unwrapOf(invocation);
  if (reply.isEmpty) return reply.unreadable(`expected ${wanted}, but the body is empty`);
  const place = typeof unwrap === 'string' ? ` at "${unwrap}"` : '';
  const hint = isObject(data) || data === undefined ? '; check the unwrap option' : '';
  return reply.unreadable(
    `expected ${wanted}${place}, but found ${data === undefined ? 'nothing' : describe(data)}${hint}`,
  );
}

/** The id of the record that a call is about, where its result is of that class. */
function keyAskedFor(invocation: Invocation, target: Plan): string | undefined {
  const { plan, record } = invocation;
  if (target !== plan) return undefined;
  return record ? keyOf(record) : keyFrom(plan.ids.map(({ name }) => passedParams(invocation)[name]));
}

/** Refuses data that would make an empty record, such as an envelope that `unwrap` doesn't name. */
export function checkIsRecord(
  invocation: Invocation,
  reply: Reply,
  plan: Plan,
  data: unknown,
): asserts data is PlainObject {
  const { name } = plan.type;
  if (!isObject(data)) throw unexpected(invocation, reply, data, `one ${name}`);
  if (holdsNoAttribute(plan, data))
    throw reply.unreadable(`the data holds none of ${name}'s attributes; check the unwrap and keys options`);
  // With `unwrap: false`, the user has said that the body is the record.
  if (!plan.isResource || holdsId(plan, data) || unwrapOf(invocation) === false) return;
  if (isEnvelope(plan, data, keyAskedFor(invocation, plan))) {
    throw reply.unreadable(
      `the ${name} is inside an envelope; name its place with the unwrap option, or set that to false if it isn't`,
    );
  }
  // A part of a record, such as a job's status, may well tell of a failure.
  const isPart = !!invocation.record && plan === invocation.plan && !isOwnAddress(invocation.endpoint, plan);
  const isFailure = recordFlags(plan, data).some((key) => key === 'status' || !isDeclared(plan, key));
  if (!isPart && isFailure && holdsOnlyEnvelopeFields(plan, data))
    throw reply.unreadable(`the body reports a failure, and holds no ${name}`);
}

/** Runs a conversion, and names the call in its failure. */
export function decoding<Result>(reply: Reply, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    throw error instanceof DecodeError ? reply.failure(error.message) : error;
  }
}

/** What `watchDrift` is told of the data that a model is about to read. */
export interface SeenData {
  readonly plan: Plan;
  readonly data: unknown;
  readonly reply: Reply;
  readonly isWrite: boolean;
}

export function reportData({ observers }: CallScope, seen: SeenData): void {
  for (const observer of observers) observer.data?.(seen);
}

/** The scope of the records in one response. */
export function scopeOfReply(
  invocation: Invocation,
  reply: Reply,
  { binding, params, request }: Scope,
): Scope {
  const shared = typeof unwrapOf(invocation) === 'function' ? new SharedRecords() : undefined;
  // The items of a stream are as new as their arrival.
  return { binding, params, request, sentAt: reply.bytes ? reply.sentAt : tick(), shared };
}

/** Makes instances. Through a store, it gives the records that are already held, brought up to date. */
function loadAll(
  invocation: Invocation,
  reply: Reply,
  scope: CallScope,
  decode: (scope: Scope) => unknown[],
): unknown[] {
  return batch(() => {
    const fresh = decode(scopeOfReply(invocation, reply, scope));
    const merge = scope.store && new Merge(scope.store);
    const items = merge ? (merge.run(() => merge.keepRecords(undefined, fresh)) as unknown[]) : fresh; // A list stays one.
    const response = reply.info();
    for (const item of items) if (isRecord(item)) stateOf(item).response = response;
    return items;
  });
}

export function instanceFrom(
  invocation: Invocation,
  reply: Reply,
  plan: Plan,
  wire: PlainObject,
  scope: CallScope,
): unknown {
  return loadAll(invocation, reply, scope, (each) => [
    decoding(reply, () => decodeInstance(plan, wire, each)),
  ])[0];
}

export function itemsFrom(
  invocation: Invocation,
  reply: Reply,
  list: unknown[],
  scope: CallScope,
): unknown[] {
  const fixed = fixedTarget(invocation);
  const isWatched = scope.observers.some((observer) => 'data' in observer);
  const itemFrom = (item: unknown, index: number, each: Scope): unknown => {
    const plan = fixed ?? targetOf(invocation, item);
    if (!plan) return item;
    if (isWatched)
      reportData(scope, { plan, data: item, reply, isWrite: invocation.endpoint.verb !== 'GET' });
    if (!isObject(item))
      throw reply.failure(`item ${index} should be one ${plan.type.name}, but is ${describe(item)}`);
    // One item shows whether they are all wrapped.
    if (index === 0) checkIsRecord(invocation, reply, plan, item);
    try {
      return decodeInstance(plan, item, each);
    } catch (error) {
      const id = plan.id && !plan.id.secret ? ownProperty(item, plan.id.readKey) : undefined;
      const place = `, in item ${index}${id === undefined ? '' : ` (id ${describe(id)})`}`;
      throw error instanceof DecodeError ? reply.failure(error.message + place) : error;
    }
  };
  return loadAll(invocation, reply, scope, (each) => list.map((item, index) => itemFrom(item, index, each)));
}

/**
 * The data, with the attributes that it leaves out but the call named: a success at the record's own address
 * shows that the server has the values that were in the path or passed.
 */
export function withNamedValues(invocation: Invocation, { params }: Scope, data: PlainObject): PlainObject {
  const { endpoint, plan, record } = invocation;
  const isWrite = record !== undefined && sendsBody(endpoint);
  let whole = data;
  for (const name of Object.keys(params)) {
    const attribute = plan.byName.get(name);
    if (!attribute || attribute.role === 'param' || Object.hasOwn(data, attribute.readKey)) continue;
    // A write's path holds the values from before it.
    const isNamed = endpoint.names.includes(name) ? !isWrite : isWrite && attribute.role === 'write';
    const isAsOnWire = !attribute.type && !attribute.decode && attribute.readKey === attribute.writeKey;
    if (!isNamed || !isAsOnWire || !isOwnAddress(endpoint, plan)) continue;
    whole = { ...whole, [attribute.readKey]: snapshot(transformedValue(plan, name, params[name])) };
  }
  return whole;
}
