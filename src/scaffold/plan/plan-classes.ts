import pluralize from 'pluralize';
import { methodNames } from '../names/method-names.js';
import type { NamePool } from '../names/name-pool.js';
import type { TypeNames } from '../names/type-names.js';
import type { Api, Operation } from '../openapi/api.js';
import { routeOf } from '../openapi/route.js';
import { itemsOf, present, type Shape } from '../openapi/shape.js';
import { addStreams, addWalks } from './additions.js';
import { callOf, type Call, type Choice } from './call.js';
import type { ClassPlan } from './class-plan.js';
import { callsOf } from './family.js';
import { Groups } from './groups.js';
import { payloadOf, withEnvelope } from './payload.js';
import { planResources } from './plan-resources.js';
import { pathNamesOf, type Host, type Resource } from './resource.js';

const sharesTag = (call: Call, { family }: Resource) =>
  call.operation.tags[0] === family.address.operation.tags[0];

/** `/pets/{id}/feed` and `/pets/{id}:feed` are things done with one pet. */
function itemPathOf({ segments }: Call): string {
  const last = segments.at(-1) ?? '';
  return [
    ...segments.slice(0, -1),
    ...(/^\{\}(:[\w-]+)?$/.test(last) ? ['{}'] : last.includes('{}') ? ['?'] : []),
  ].join('/');
}

/** The name from the config, or else that of the run before, or else the first of `candidates` that is free. */
function nameOf(
  { choice: { entry, earlier } }: Call,
  plan: ClassPlan,
  pool: NamePool,
  candidates: string[],
  isStatic: boolean,
): string {
  const chosen = entry?.member;
  if (!entry || chosen === undefined)
    return pool.claimFor(
      earlier?.owner.name === plan.name ? `method ${earlier.method.name}` : '',
      ...candidates,
    );
  const isOpenRole =
    isStatic &&
    /^(find|all)$/.test(chosen) &&
    !plan.endpoints.some((one) => one.isStatic && one.name === chosen);
  if (isOpenRole || pool.insistOn(chosen)) return chosen;
  throw entry.mistake(['member'], `the name ${chosen} is taken or reserved in ${plan.name}; choose another`);
}

function addMember(call: Call, { plan, family, address, members }: Resource): void {
  const { operation, response, segments, choice } = call;
  const verb = segments.at(-1) ?? '';
  const makesAnother = pluralize.isPlural(verb) || /copy|clone|fork|duplicate|generate/i.test(verb);
  const returnsItself =
    operation.method !== 'GET' && response && present(response.shape) === family.record && !makesAnother;
  const isAction = choice.earlier
    ? choice.earlier.method.returns === 'Action'
    : returnsItself && /^(POST|PUT|PATCH|DELETE)$/.test(operation.method);
  plan.endpoints.push({
    ...call,
    name: nameOf(call, plan, members, methodNames(operation, verb.replace('{}', '')), false),
    isStatic: false,
    pathNames: pathNamesOf(call, address),
    result: isAction ? 'action' : 'other',
    wrap: choice.entry?.wrap,
  });
}

function addStatic(call: Call, { plan, statics }: Host, impliedSegments = 0): void {
  const ownPath = routeOf(call.operation.path)
    .split('/')
    .slice(impliedSegments + 1)
    .join('/');
  const name = nameOf(call, plan, statics, methodNames(call.operation, ownPath), true);
  plan.endpoints.push({
    ...call,
    name,
    isStatic: true,
    pathNames: new Map(),
    result: 'other',
    wrap: call.choice.entry?.wrap,
  });
}

/** Finds a class for each call that has no role in a resource. */
class Placer {
  readonly #byRecord: ReadonlyMap<Shape | undefined, Resource>;
  readonly #byItemPath: ReadonlyMap<string, Resource>;
  readonly #byName: ReadonlyMap<string, Resource>;

  constructor(
    resources: readonly Resource[],
    private readonly groups: Groups,
  ) {
    this.#byRecord = new Map(
      resources.filter(({ plan }) => plan.record).map((one) => [one.plan.record, one]),
    );
    this.#byItemPath = new Map(
      resources
        .filter(({ family }) => family.hasItemPath)
        .map((one) => [one.family.address.segments.join('/'), one]),
    );
    this.#byName = new Map(resources.map((one) => [one.plan.name, one]));
  }

  place(original: Call): void {
    const { operation, response, choice } = original;
    const returned = this.#byRecord.get(response && present(itemsOf(response.shape) ?? response.shape));
    const isSettled = returned ?? choice.earlier ?? choice.entry?.unwrap ?? choice.resource?.unwrap;
    const call =
      isSettled === undefined ? { ...original, response: withEnvelope(operation, response) } : original;
    if (!this.#placeAsSettled(call)) this.#placeAsUsual(call, returned);
  }

  #placeAsSettled(call: Call): boolean {
    const { entry, earlier } = call.choice;
    const name = entry?.class ?? earlier?.owner.name;
    const resource = name === undefined ? undefined : this.#byName.get(name);
    const host = resource ?? (name === undefined ? undefined : this.groups.named(name, call));
    if (!host) return false;
    const item = resource?.family.address.segments ?? [];
    const isUnderItem =
      resource?.family.hasItemPath &&
      (this.#byItemPath.get(itemPathOf(call)) === resource ||
        item.every((one, index) => call.segments[index] === one));
    const isStatic =
      entry?.static ?? (entry?.class === undefined ? earlier?.method.static === true : !isUnderItem);
    if (isStatic) addStatic(call, host);
    else if (resource && isUnderItem) addMember(call, resource);
    else if (entry?.static === false)
      throw entry.mistake(['static'], `the path is not under a record of ${host.plan.name}; remove the key`);
    else return false;
    return true;
  }

  #placeAsUsual(call: Call, returned: Resource | undefined): void {
    const { entry } = call.choice;
    const owner = this.#byItemPath.get(itemPathOf(call));
    const parent =
      this.#byItemPath.get([...call.segments.slice(0, -1), '{}'].join('/')) ??
      this.#byItemPath.get([...call.segments, '{}'].join('/'));
    if (entry?.static === false && !owner)
      throw entry.mistake(['static'], 'no record has this path; name its "class", or remove the key');
    if (owner && entry?.static !== true && (sharesTag(call, owner) || entry?.static === false))
      addMember(call, owner);
    else if (returned) addStatic(call, returned);
    else if (parent && sharesTag(call, parent)) addStatic(call, parent, parent.family.collection.length);
    else addStatic(call, this.groups.forTag(call));
  }
}

/** For a resource that the config names, a 202's job is no view of the record. */
function withoutJob(operation: Operation, { resource }: Choice): Operation {
  const { immediateContent: content } = operation.result;
  return resource && content ? { ...operation, result: { ...operation.result, content } } : operation;
}

export interface Plans {
  readonly classes: readonly ClassPlan[];
  readonly resources: readonly Resource[];
}

/** Puts every operation on a class: a resource where it fits one, or else the class for its tag. */
export function planClasses(api: Api, names: TypeNames, choiceFor: (operation: Operation) => Choice): Plans {
  const calls = api.operations.map((operation) => {
    const choice = choiceFor(operation);
    return callOf(operation, payloadOf(withoutJob(operation, choice), choice), choice);
  });
  const resources = planResources(calls, names);
  const placed = new Set(resources.flatMap(({ family }) => callsOf(family)));
  const groups = new Groups(api, names);
  const placer = new Placer(resources, groups);
  const rest = calls
    .filter((call) => !placed.has(call))
    .map((call) =>
      call.choice.resource ? { ...call, response: payloadOf(call.operation, call.choice) } : call,
    );
  // The config's names are claimed first.
  const isNamed = ({ choice }: Call) => Number(choice.entry?.member !== undefined);
  for (const call of rest.sort((a, b) => isNamed(b) - isNamed(a))) placer.place(call);
  const hosts = [...resources, ...groups.all].filter(({ plan }) => plan.endpoints.length > 0);
  addStreams(hosts);
  addWalks(hosts.map(({ plan }) => plan));
  return { resources, classes: hosts.map(({ plan }) => plan).sort((a, b) => (a.name < b.name ? -1 : 1)) };
}
