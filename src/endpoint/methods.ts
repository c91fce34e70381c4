import type { CallOptions } from '../client/options.js';
import { DefinitionError } from '../common/errors.js';
import { bindingOf } from '../model/construction.js';
import { missingResource, planFor, planOf } from '../model/plan.js';
import { isRecord, stateOf } from '../model/record-state.js';
import type { Class } from '../model/registry.js';
import { endpointsOf, type Endpoint } from './endpoint.js';
import { fetchPages } from './fetch-pages.js';
import { fetchResult } from './fetch-result.js';
import type { Invocation } from './invocation.js';
import { isAction } from './payload.js';
import { inTurn } from './record-queue.js';
import { runAction } from './run-action.js';

export type Method = (params?: unknown, options?: CallOptions | null) => unknown;

function invoke(invocation: Invocation): unknown {
  const { endpoint, record, options } = invocation;
  if (endpoint.options.paginate) return fetchPages(invocation, endpoint.options.paginate);
  if (record && isAction(endpoint)) return runAction(invocation, record);
  if (!record || endpoint.verb === 'GET') return fetchResult(invocation);
  return inTurn(record, options.signal, () => fetchResult(invocation));
}

// Both kinds of method look their endpoint up at the call, so that a subclass's own declaration wins.

/** A collection method, bound to the class that it was read from. */
export function collectionMethod(type: Class, declared: Endpoint): Method {
  return (passed, options) => {
    const plan = planOf(type);
    if (!plan.isResource) throw missingResource(type);
    const endpoint = endpointsOf(plan).statics.get(declared.name) ?? declared;
    return invoke({
      endpoint,
      plan,
      record: undefined,
      binding: bindingOf(type),
      passed,
      options: options ?? {},
    });
  };
}

export function resourceMethod(declared: Endpoint): Method {
  return function (this: unknown, passed, options) {
    if (!isRecord(this)) {
      throw new DefinitionError(
        `${declared.name} was called without its record. Pass () => record.${declared.name}().`,
      );
    }
    const plan = planFor(this);
    const endpoint = endpointsOf(plan).members.get(declared.name) ?? declared;
    return invoke({
      endpoint,
      plan,
      record: this,
      binding: stateOf(this).binding,
      passed,
      options: options ?? {},
    });
  };
}
