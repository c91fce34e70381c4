import type { PathPart } from '../common/path-template.js';
import type { Plan } from '../model/plan.js';
import { Registry, type Class } from '../model/registry.js';
import type { EndpointOptions, ResourceOptions, Verb } from './options.js';

export interface Endpoint {
  readonly name: string;
  readonly isStatic: boolean;
  readonly verb: Verb;
  readonly path: string;
  readonly parts: readonly PathPart[];
  /** The names of the path's parameters. */
  readonly names: readonly string[];
  readonly options: EndpointOptions<unknown, unknown>;
}

export const endpointDeclarations: Registry<Endpoint> = new Registry();

export interface Endpoints {
  readonly statics: ReadonlyMap<string, Endpoint>;
  readonly members: ReadonlyMap<string, Endpoint>;
}

/** A class's endpoints by name. A subclass's replace those that it inherits. */
export function collectEndpoints(type: Class): Endpoints {
  const all = endpointDeclarations.all(type);
  const byName = (isStatic: boolean): Map<string, Endpoint> =>
    new Map(all.filter((each) => each.isStatic === isStatic).map((each) => [each.name, each]));
  return { statics: byName(true), members: byName(false) };
}

const known = new WeakMap<Plan, Endpoints>();

export function endpointsOf(plan: Plan): Endpoints {
  let endpoints = known.get(plan);
  if (!endpoints) known.set(plan, (endpoints = collectEndpoints(plan.type)));
  return endpoints;
}

/** `@Resource` gave the plan these options, of which the model knows only its own. */
export const optionsOf = (plan: Plan): ResourceOptions => plan.options as ResourceOptions;

/** Whether a path is that of the record itself, as against that of something under it. */
export function isOwnAddress(endpoint: Endpoint, plan: Plan): boolean {
  if (['create', 'save', 'reload', 'destroy', 'delete'].includes(endpoint.name)) return true;
  const { statics, members } = endpointsOf(plan);
  const last = endpoint.parts.findLast(
    (part) => typeof part !== 'string' || !/^(\/|\.\w+)?(\?|$)/.test(part),
  );
  if (typeof last === 'object' && last.name === plan.id?.name) return true;
  return [members.get('save'), members.get('reload'), statics.get('find')].some(
    (own) => own?.path === endpoint.path,
  );
}
