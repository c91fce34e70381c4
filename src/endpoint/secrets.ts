import type { PlainObject } from '../common/plain-object.js';
import { knownValue } from '../model/baseline.js';
import { nestedKeys, secretKeys, secretValues } from '../model/secrets.js';
import type { Invocation } from './invocation.js';
import { parameterFor } from './parameters.js';

/** The wire names whose values a call must keep out of logs and errors. */
export function* secretKeysOf({ endpoint, plan }: Invocation): Generator<string> {
  const { returns, paramOptions = {} } = endpoint.options;
  yield* secretKeys(plan);
  if (typeof returns === 'function') yield* nestedKeys({ type: returns, naming: plan.naming });
  for (const name of Object.keys(paramOptions)) {
    const parameter = parameterFor(name, endpoint, plan);
    if (parameter.secret) yield parameter.wireName;
    yield* nestedKeys(parameter);
  }
}

/** The values that it must keep out of them, wherever they turn up. */
export function* secretValuesOf(
  { endpoint, plan, record }: Invocation,
  params: PlainObject,
): Generator<string> {
  for (const [name, value] of Object.entries(params)) {
    yield* secretValues(value, parameterFor(name, endpoint, plan));
  }
  if (!record) return;
  for (const attribute of plan.attributes) {
    const known = attribute.secret ? knownValue(record, attribute) : undefined;
    yield* secretValues([record[attribute.name], known], attribute);
  }
}
