import { parameterNames, parsePathTemplate, type PathPart } from '../common/path-template.js';
import { attributeDeclarations } from '../model/options.js';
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
  /** For an endpoint of `Crud`, which is declared before the options of `@Resource` are known. */
  readonly forResource?: (options: ResourceOptions) => Endpoint;
}

export function endpointAt(
  declared: Pick<Endpoint, 'name' | 'isStatic' | 'verb' | 'options'>,
  path: string,
): Endpoint {
  // A path that is no text is reported with the class's other mistakes.
  const parts = typeof path === 'string' ? parsePathTemplate(path) : [];
  return { ...declared, path, parts, names: parameterNames(parts) };
}

export const endpointDeclarations: Registry<Endpoint> = new Registry();

export interface Endpoints {
  readonly statics: ReadonlyMap<string, Endpoint>;
  readonly members: ReadonlyMap<string, Endpoint>;
}

function withSharedParams(endpoint: Endpoint, type: Class, { paramOptions }: ResourceOptions): Endpoint {
  if (!paramOptions) return endpoint;
  const attributes = sendsBody(endpoint) ? attributeDeclarations.all(type).map(({ name }) => name) : [];
  const shared = Object.entries(paramOptions).filter(([name]) => !attributes.includes(name));
  const { options } = endpoint;
  return {
    ...endpoint,
    options: { ...options, paramOptions: { ...Object.fromEntries(shared), ...options.paramOptions } },
  };
}

/** A class's endpoints by name. A subclass's replace those that it inherits. */
export function collectEndpoints(type: Class, options: ResourceOptions): Endpoints {
  const all = endpointDeclarations
    .all(type)
    .map((each) => withSharedParams(each.forResource?.(options) ?? each, type, options));
  const byName = (isStatic: boolean): Map<string, Endpoint> =>
    new Map(all.filter((each) => each.isStatic === isStatic).map((each) => [each.name, each]));
  return { statics: byName(true), members: byName(false) };
}

const known = new WeakMap<Plan, Endpoints>();

export function endpointsOf(plan: Plan): Endpoints {
  let endpoints = known.get(plan);
  if (!endpoints) known.set(plan, (endpoints = collectEndpoints(plan.type, optionsOf(plan))));
  return endpoints;
}

/** `@Resource` gave the plan these options, of which the model knows only its own. */
export const optionsOf = (plan: Plan): ResourceOptions => plan.options as ResourceOptions;

/** Whether the payload goes in the body, as against the query. */
export const sendsBody = ({ verb }: Endpoint): boolean => verb !== 'GET' && verb !== 'DELETE';

const ownNames = ['find', 'save', 'reload', 'destroy', 'delete', 'remove'];

/** `/fabrics/{}` for `/fabrics/:id.json?full=1`. */
const shapeOf = ({ parts }: Endpoint): string =>
  parts
    .map((part) => (typeof part === 'string' ? part : '{}'))
    .join('')
    .replace(/^\/|(\/|\.\w+)?(\?.*)?$/g, '');

/** Whether a path is that of the record itself, as against that of something under it or about it. */
export function isOwnAddress(endpoint: Endpoint, plan: Plan): boolean {
  if (endpoint.name === 'create' || ownNames.includes(endpoint.name)) return true;
  const { statics, members } = endpointsOf(plan);
  const known = ownNames.flatMap((name) => members.get(name) ?? statics.get(name) ?? []);
  const shape = shapeOf(endpoint);
  if (known.length > 0) return known.some((own) => shapeOf(own) === shape);
  return shape.endsWith('{}') && endpoint.names.at(-1) === plan.ids.at(-1)?.name;
}

/** Whether a record's write deletes the record itself. */
export const destroys = (endpoint: Endpoint, plan: Plan): boolean =>
  endpoint.verb === 'DELETE'
    ? isOwnAddress(endpoint, plan)
    : endpoint.name === 'destroy' && endpoint.verb !== 'GET';

/** The endpoint that reloads a record: `reload`, or else another GET action. */
export function reloadAmong(members: Endpoints['members']): Endpoint | undefined {
  const reloads = [...members.values()].filter((each) => each.verb === 'GET' && isAction(each));
  return reloads.find(({ name }) => name === 'reload') ?? (reloads.length === 1 ? reloads[0] : undefined);
}

export const isAction = ({ isStatic, options }: Endpoint): boolean =>
  !isStatic && !options.returns && !options.paginate && !options.stream;

/** Whether the endpoint is one that creates a new record by its name alone. */
export const isNamedCreation = ({ name }: Endpoint): boolean => name === 'create' || name === 'save';
