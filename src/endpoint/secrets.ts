import type { CallSpec } from '../client/call.js';
import type { PlainObject } from '../common/plain-object.js';
import { knownValue } from '../model/baseline.js';
import { nestedKeys, secretKeys, secretValues } from '../model/secrets.js';
import type { Invocation } from './invocation.js';
import { parameterFor } from './parameters.js';

function* keysOf({ endpoint, plan }: Invocation): Generator<string> {
  const { returns, paramOptions = {} } = endpoint.options;
  yield* secretKeys(plan);
  if (typeof returns === 'function') yield* nestedKeys({ type: returns, naming: plan.naming });
  for (const name of Object.keys(paramOptions)) {
    const parameter = parameterFor(name, endpoint, plan);
    if (parameter.secret) yield parameter.wireName;
    yield* nestedKeys(parameter);
  }
}

function* valuesOf({ endpoint, plan, record }: Invocation, params: PlainObject): Generator<string> {
  for (const [name, value] of Object.entries(params)) {
    yield* secretValues(value, parameterFor(name, endpoint, plan));
  }
  if (!record) return;
  for (const attribute of plan.attributes) {
    const known = attribute.secret ? knownValue(record, attribute) : undefined;
    yield* secretValues([record[attribute.name], known], attribute);
  }
}

/** What a call must keep out of logs and errors. It is worked out only if one is written. */
export function secretsOf(
  invocation: Invocation,
  params: PlainObject,
): Pick<CallSpec, 'secretKeys' | 'secretValues'> {
  return {
    secretKeys: { [Symbol.iterator]: () => keysOf(invocation) },
    secretValues: () => valuesOf(invocation, params),
  };
}
