import type { Reply, ResponseInfo } from '../client/reply.js';
import { describe } from '../common/describe.js';
import { DecodeError, messageOf } from '../common/errors.js';
import { isObject, readPath, type PlainObject } from '../common/plain-object.js';
import { decodeInstance, type Scope } from '../model/convert/decode.js';
import { isNestedClass, itemType } from '../model/convert/declared-type.js';
import { planOf, type Plan } from '../model/plan.js';
import { isRecord, stateOf } from '../model/record-state.js';
import { optionsOf } from './endpoint.js';
import type { Invocation } from './invocation.js';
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
  if (!unwrap || body === undefined || body === null) return body;
  if (typeof unwrap === 'string') return readPath(body, unwrap);
  try {
    return unwrap(body);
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

/** Refuses data that would make an empty record, such as an envelope that `unwrap` doesn't name. */
export function checkIsRecord(
  invocation: Invocation,
  reply: Reply,
  plan: Plan,
  data: unknown,
): asserts data is PlainObject {
  const { name } = plan.type;
  if (!isObject(data)) throw unexpected(invocation, reply, data, `one ${name}`);
  const readable = plan.attributes.filter(({ role }) => role !== 'param');
  if (
    !plan.isResource ||
    readable.length === 0 ||
    readable.some(({ readKey }) => Object.hasOwn(data, readKey))
  )
    return;
  throw reply.unreadable(`the data holds none of ${name}'s attributes; check the unwrap and keys options`);
}

/** Runs a conversion, and names the call in its failure. */
export function decoding<Result>(reply: Reply, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    throw error instanceof DecodeError ? reply.failure(error.message) : error;
  }
}

export function instanceFrom(plan: Plan, wire: PlainObject, scope: Scope, response: ResponseInfo): object {
  const instance = decodeInstance(plan, wire, scope);
  if (isRecord(instance)) stateOf(instance).response = response;
  return instance;
}

export function itemsFrom(invocation: Invocation, reply: Reply, list: unknown[], scope: Scope): unknown[] {
  const response = reply.info();
  const fixed = fixedTarget(invocation);
  return decoding(reply, () =>
    list.map((item, index) => {
      const plan = fixed ?? targetOf(invocation, item);
      if (!plan) return item;
      if (isObject(item)) return instanceFrom(plan, item, scope, response);
      throw new DecodeError(`item ${index} should be one ${plan.type.name}, but is ${describe(item)}`);
    }),
  );
}
