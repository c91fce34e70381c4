import type { CallOptions } from '../client/options.js';
import { settingsOf } from '../client/create-client.js';
import type { Settings } from '../client/settings.js';
import { describe } from '../common/describe.js';
import { DefinitionError, ParamError } from '../common/errors.js';
import { isObject, type PlainObject } from '../common/plain-object.js';
import type { Plan } from '../model/plan.js';
import type { Binding, Tracked } from '../model/record-state.js';
import type { Endpoint } from './endpoint.js';

/** One call of a generated method. */
export interface Invocation {
  readonly endpoint: Endpoint;
  readonly plan: Plan;
  /** The record, for a resource endpoint. */
  readonly record: Tracked | undefined;
  readonly binding: Binding | undefined;
  readonly passed: unknown;
  readonly options: CallOptions;
}

/** `Fabric.find` */
export const labelOf = ({ plan, endpoint }: Invocation): string => `${plan.type.name}.${endpoint.name}`;

export function passedParams({ passed, endpoint }: Invocation): PlainObject {
  if (passed === undefined || passed === null) return {};
  const isBody = passed instanceof Blob || passed instanceof FormData || passed instanceof URLSearchParams;
  if (isObject(passed) && !isBody) return passed;
  const hint = typeof passed === 'object' ? 'A body goes in the options: ({}, { body }).' : '';
  const example = endpoint.names.length > 0 ? `, such as { ${endpoint.names.join(', ')} }` : '';
  const found = typeof passed === 'object' ? describe(passed) : `a ${typeof passed}`;
  throw new ParamError(
    `The parameters must be an object${example}, not ${isBody ? 'a body' : found}. ${hint}`.trim(),
  );
}

/** A `client` option is a client, or a function that gives one. */
const asked = (client: unknown): unknown =>
  typeof client === 'function' ? (client as () => unknown)() : client;

const baseUrlOf = (client: unknown): string | undefined => settingsOf(asked(client)).baseUrl?.href;

/**
 * A record keeps the client that it was loaded through, and lends it to related records. A related class's
 * own client wins only where it is for another API, which must not get this one's credentials.
 */
function clientOf({ plan, binding }: Invocation): unknown {
  const own = plan.options.client;
  if (!binding || !own || own === binding.declared) return binding?.client ?? own;
  if (binding.client === binding.declared) return own;
  const base = baseUrlOf(own);
  const isSameApi = [binding.client, binding.declared].some((other) => other && baseUrlOf(other) === base);
  return isSameApi ? binding.client : own;
}

export function settingsFor(invocation: Invocation): Settings {
  const found = asked(clientOf(invocation));
  if (!isObject(found) || !('extend' in found)) {
    const { name } = invocation.plan.type;
    throw new DefinitionError(
      `${labelOf(invocation)} has no client. Pass one from createClient() to @Resource({ client }) or ${name}.using(client).`,
    );
  }
  const settings = settingsOf(found);
  return invocation.endpoint.options.headers === false ? { ...settings, headers: [] } : settings;
}
