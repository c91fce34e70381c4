import type { CallOptions } from '../client/options.js';
import { DefinitionError } from '../common/errors.js';
import { isList, isObject, isPlainObject } from '../common/plain-object.js';
import { bindingOf } from '../model/construction.js';
import { missingResource, planFor, planOf } from '../model/plan.js';
import { isRecord, stateOf, tracked } from '../model/record-state.js';
import type { Class } from '../model/registry.js';
import { snapshot } from '../model/snapshot.js';
import { endpointsOf, isAction, type Endpoint } from './endpoint.js';
import { fetchPages } from './fetch-pages.js';
import { fetchResult } from './fetch-result.js';
import type { Invocation } from './invocation.js';
import { runOnRecord } from './run-on-record.js';

export type Method = (params?: unknown, options?: CallOptions | null) => unknown;

/** A call that may start late works on a copy of its arguments, which the caller may have reused by then. */
function detached(invocation: Invocation): Invocation {
  const { passed, options } = invocation;
  const data = Object.entries(options).filter(([, value]) => isPlainObject(value) || isList(value));
  const copies = snapshot(Object.fromEntries(data)) as CallOptions; // A copy has the type of its original.
  return { ...invocation, passed: snapshot(passed), options: { ...options, ...copies } };
}

function invoke(given: Invocation): unknown {
  const { endpoint, record } = given;
  const { paginate, stream } = endpoint.options;
  if (stream) return stream.run(detached(given));
  if (paginate) return fetchPages(detached(given), paginate);
  if (!record || (endpoint.verb === 'GET' && !isAction(endpoint))) return fetchResult(given);
  return runOnRecord(detached(given), record);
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
      // A clone has the class's methods, and `tracked` says what is wrong with it.
      if (isObject(this) && declared.name in this && planFor(this).isResource)
        return Promise.resolve(this).then(tracked);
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
