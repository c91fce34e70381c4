import pluralize from 'pluralize';
import { reservedStatics } from '../../common/reserved-names.js';
import { methodNames } from '../names/method-names.js';
import { NamePool } from '../names/name-pool.js';
import type { TypeNames } from '../names/type-names.js';
import { plain } from '../names/words.js';
import type { Api } from '../openapi/api.js';
import { routeOf } from '../openapi/route.js';
import { itemsOf, present, propertiesOf, type Shape } from '../openapi/shape.js';
import type { ClassPlan } from './class-plan.js';
import { isVersion } from './class-names.js';
import { payloadOf } from './envelope.js';
import { callOf, callsOf, type Call } from './families.js';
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

function addMember(call: Call, { plan, family, address, members }: Resource): void {
  const { operation, response, segments } = call;
  const verb = segments.at(-1) ?? '';
  const makesAnother = pluralize.isPlural(verb) || /copy|clone|fork|duplicate|generate/i.test(verb);
  const isAction =
    operation.method !== 'GET' && response && present(response.shape) === family.record && !makesAnother;
  const name = members.claim(...methodNames(operation, verb.replace('{}', '')));
  plan.endpoints.push({
    ...call,
    name,
    isStatic: false,
    pathNames: pathNamesOf(call, address),
    result: isAction ? 'action' : 'other',
  });
}

function addStatic(call: Call, { plan, statics }: Host, impliedSegments: number): void {
  const ownPath = routeOf(call.operation.path)
    .split('/')
    .slice(impliedSegments + 1)
    .join('/');
  const name = statics.claim(...methodNames(call.operation, ownPath));
  plan.endpoints.push({ ...call, name, isStatic: true, pathNames: new Map(), result: 'other' });
}

/** Puts every operation on a class: a resource where it fits one, or else the class for its tag. */
export function planClasses(api: Api, names: TypeNames): ClassPlan[] {
  const calls = api.operations.map((operation) => callOf(operation, payloadOf(operation)));
  const resources = planResources(calls, names);
  const placed = new Set(resources.flatMap(({ family }) => callsOf(family)));
  const byRecord = new Map<Shape | undefined, Resource>(
    resources.filter(({ plan }) => plan.record).map((one) => [one.plan.record, one]),
  );
  const byItemPath = new Map(
    resources
      .filter(({ family }) => family.hasItemPath)
      .map((one) => [one.family.address.segments.join('/'), one]),
  );
  const byTag = new Map<string, Host>();

  function tagClass({ operation, segments }: Call): Host {
    const tag =
      operation.tags[0] ??
      segments.find((segment) => !segment.includes('{}') && !isVersion(segment)) ??
      'default';
    const host = byTag.get(plain(tag)) ?? {
      plan: {
        name: names.claim(`${tag.replace(/\W*api$/i, '') || 'default'} api`),
        description: api.tagDescriptions.get(tag),
        id: false,
        attributes: [],
        endpoints: [],
      },
      statics: new NamePool(reservedStatics),
    };
    byTag.set(plain(tag), host);
    return host;
  }

  for (const original of calls.filter((call) => !placed.has(call))) {
    const data = original.response && present(itemsOf(original.response.shape) ?? original.response.shape);
    const returned = byRecord.get(data);
    const whole = original.operation.result.content?.shape;
    // Beside anything but a record or a list, the rest of an envelope may be the point of the call.
    const keepsEnvelope =
      !returned && original.response && !itemsOf(original.response.shape) && propertiesOf(whole).length > 1;
    const call = keepsEnvelope && whole ? { ...original, response: { shape: whole } } : original;
    const owner = byItemPath.get(itemPathOf(call));
    const parent =
      byItemPath.get([...call.segments.slice(0, -1), '{}'].join('/')) ??
      byItemPath.get([...call.segments, '{}'].join('/'));
    if (owner && sharesTag(call, owner)) addMember(call, owner);
    else if (returned) addStatic(call, returned, 0);
    else if (parent && sharesTag(call, parent)) addStatic(call, parent, parent.family.collection.length);
    else addStatic(call, tagClass(call), 0);
  }
  return [...resources, ...byTag.values()].map(({ plan }) => plan).sort((a, b) => (a.name < b.name ? -1 : 1));
}
