import type { Reply } from '../client/response/reply.js';
import { describe } from '../common/describe.js';
import { messageOf } from '../common/errors.js';
import { stringifyJson } from '../common/json.js';
import { isList, isObject, readPath } from '../common/plain-object.js';
import type { Invocation } from '../endpoint/invocation.js';
import type { CallScope } from '../endpoint/message.js';
import {
  checkIsRecord,
  instanceFrom,
  itemsFrom,
  reportData,
  targetOf,
  unwrapOf,
} from '../endpoint/read-data.js';
import { holdsNoAttribute } from '../model/wire-shape.js';
import { unreadable } from './failures.js';

/** Gives a function that makes of an item what the endpoint returns, or `undefined` for one to skip. */
export function itemConverter(
  invocation: Invocation,
  reply: Reply,
  scope: CallScope,
): (item: unknown) => unknown {
  const { verb, options } = invocation.endpoint;
  const { returns } = options;
  const unwrap = unwrapOf(invocation);
  const refuse = (problem: string, item: unknown): Error => unreadable(reply, problem, stringifyJson(item));

  function unwrapped(item: unknown): unknown {
    if (!unwrap) return item;
    if (typeof unwrap === 'string') {
      const data = readPath(item, unwrap);
      if (data === undefined)
        throw refuse(`an item has nothing at "${unwrap}"; check the unwrap option`, item);
      return data;
    }
    try {
      return unwrap(item);
    } catch (error) {
      throw refuse(`unwrap failed (${messageOf(error)})`, item);
    }
  }

  return (item) => {
    if (returns === 'text') return item;
    const data = unwrapped(item);
    const plan = data === undefined ? undefined : targetOf(invocation, data);
    if (!plan) return data;
    const { name } = plan.type;
    if (isList(data) && typeof returns === 'function' && isList(returns(data))) {
      return itemsFrom(invocation, reply, data, scope);
    }
    if (!isObject(data)) throw refuse(`an item should be one ${name}, but is ${describe(data)}`, item);
    reportData(scope, { plan, data, reply, isWrite: verb !== 'GET' });
    // Each item is checked, because a stream can't change its status and reports a failure as an item.
    if (holdsNoAttribute(plan, data)) {
      throw refuse(`an item holds none of ${name}'s attributes; check the unwrap and keys options`, item);
    }
    checkIsRecord(invocation, reply, plan, data);
    return instanceFrom(invocation, reply, plan, data, scope);
  };
}
