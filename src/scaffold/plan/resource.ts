import { reservedMembers, reservedStatics } from '../../common/reserved-names.js';
import { entryLabel, configName } from '../config/config.js';
import { suggestion } from '../config/nearest.js';
import { methodNames } from '../names/method-names.js';
import { NamePool } from '../names/name-pool.js';
import { memberName, plain } from '../names/words.js';
import { pathKeysOf } from '../openapi/route.js';
import { namesByOrigin, type TypeEntry } from '../surface/surface.js';
import { addressOf, type Address } from './address.js';
import { attributesOf } from './attributes.js';
import type { Call } from './call.js';
import type { Attribute, ClassPlan, Endpoint } from './class-plan.js';
import { entryOf, type Family } from './family.js';
import { answersWithView, replacementsAmong, suitsAction, type Write } from './roles.js';

/** Kyrie gives these a meaning, so nothing else may be called by them. */
const usualMembers = ['create', 'save', 'replace', 'reload', 'destroy', 'delete'];

/** A class that further operations can be added to. */
export interface Host {
  readonly plan: ClassPlan;
  readonly statics: NamePool;
}

export interface Resource extends Host {
  readonly family: Family;
  readonly address: Address;
  readonly members: NamePool;
}

/** Paths of one family may name the same parameter differently, so they are matched by place. */
export function pathNamesOf({ operation }: Call, { names }: Address): Map<string, string> {
  return new Map(
    pathKeysOf(operation.path)
      .slice(0, names.length)
      .map((key, index) => [key, names[index] ?? key]),
  );
}

/** The names of a class's methods in the run before. Each is its own origin in a pool. */
export function earlierMethods(earlier: TypeEntry | undefined, isStatic: boolean): [string, string][] {
  return (earlier?.methods ?? [])
    .filter((one) => !one.static === !isStatic)
    .map(({ name }) => [`method ${name}`, name]);
}

/** A PATCH sends changes, unless its schema requires fields that may not have changed. */
function sendsOf({ call, body }: Write): 'all' | 'changed' {
  const { method, body: content } = call.operation;
  const requiresFields =
    !content?.encoding.endsWith('-patch') &&
    body.properties().some(({ required, readOnly }) => required && !readOnly);
  return call.choice.resource?.payload ?? (method === 'PUT' || requiresFields ? 'all' : 'changed');
}

/** A PUT erases what it leaves out, so fields that the document lacks have to go back with it. */
function replacesWhole({ save, replace }: Family): boolean {
  return replacementsAmong(save, replace).some(
    ({ call, body }) => call.operation.body?.encoding === 'json' && !body.isClosed,
  );
}

/**
 * Applies the config's `readOnly`. An id that the response marks so stays so too, since it tells a loaded record from
 * a new one, and a creation sends it anyway.
 */
function withReadOnly(attributes: readonly Attribute[], family: Family, id: string | false): Attribute[] {
  const entry = entryOf(family);
  const chosen = entry?.readOnly?.map((key) => {
    const attribute =
      attributes.find((one) => one.key === key) ?? attributes.find(({ name }) => name === key);
    if (attribute) return attribute.writeKey ?? attribute.key;
    throw entry.mistake(
      ['readOnly'],
      `the record has no "${key}"; ${suggestion(
        key,
        attributes.map((one) => one.key),
      )}`,
    );
  });
  const own = attributes.find(({ name, readOnly }) => name === id && readOnly);
  const isInUpdate = family.save?.body
    .properties()
    .some((one) => one.key === own?.key && one.required && !one.readOnly);
  const keys = new Set([...(chosen ?? []), ...(own && !own.input && !isInUpdate ? [own.key] : [])]);
  return attributes.flatMap((one): Attribute | [] => {
    const { writeKey = one.key, input, isCreateOnly, isNeeded, ...read } = one;
    if (!keys.has(writeKey)) return one;
    return one.isSendOnly ? [] : { ...read, decorator: 'Read' };
  });
}

function warnOfAddress(
  name: string,
  { address: { operation }, all, create }: Family,
  address: Address,
): void {
  const key = pathKeysOf(operation.path).at(-1) ?? '';
  const holder = address.params.at(-1)?.source?.at(-1);
  const isEvident = holder !== undefined && plain(key).endsWith(plain(holder));
  if (!address.isExternal || isEvident || !(all ?? create)) return;
  const outcome =
    holder === undefined
      ? `only records of ${name} that were found or constructed with it have an address`
      : `listed and created records of ${name} use their "${holder}"`;
  const entry = entryLabel(['resources', operation.path, 'params', key]);
  operation.warn(
    `no property is known to hold {${key}}, so ${outcome}; to settle it, set ${entry} in ${configName}`,
  );
}

/** One body may spell `MimeType` as `mimeType`. A value has to go under the key that its request takes. */
function ownKeys({ body }: Write, attributes: readonly Attribute[]): Map<string, string> {
  const taken = body.properties().filter(({ readOnly, shape }) => !readOnly && shape.kind !== 'unknown');
  return new Map(
    attributes.flatMap(({ name, key, writeKey = key, decorator, input }) => {
      const isInBody =
        decorator !== 'Write' || input !== undefined || taken.some((one) => one.key === writeKey);
      const own = isInBody ? undefined : taken.find((one) => memberName(one.key) === name);
      return own ? [[name, own.key] as const] : [];
    }),
  );
}

function usualEndpoints(
  family: Family,
  attributes: readonly Attribute[],
  address: Address,
  members: NamePool,
): Endpoint[] {
  const { record, find, all, create, save, replace, destroy } = family;
  const endpoints: Endpoint[] = [];
  const add = (
    call: Call | undefined,
    role: NonNullable<Endpoint['role']>,
    rest: Pick<Endpoint, 'result'> & Partial<Endpoint>,
  ) => {
    if (call)
      endpoints.push({
        ...call,
        name: role,
        role,
        isStatic: false,
        pathNames: pathNamesOf(call, address),
        ...rest,
      });
  };
  add(find, 'find', { result: 'record', isStatic: true });
  add(all, 'all', { result: 'record', isStatic: true });
  add(create?.call, 'create', {
    result: 'action',
    sends: 'all',
    wrap: create?.wrap,
    keys: create && ownKeys(create, attributes),
  });
  if (save) {
    const earlier = save.call.choice.earlier?.method.name;
    // `save` creates a record that wasn't loaded, so it needs a way to load one.
    const isSave = earlier === undefined ? (find ?? all ?? !create) : earlier === 'save';
    const name = isSave
      ? 'save'
      : members.claimFor(`method ${earlier ?? ''}`, ...methodNames(save.call.operation, ''));
    add(save.call, 'save', {
      name,
      result: 'action',
      sends: sendsOf(save),
      wrap: save.wrap,
      keys: ownKeys(save, attributes),
    });
  }
  add(replace?.call, 'replace', { result: 'action', sends: 'all', wrap: replace?.wrap });
  add(find, 'reload', { result: 'action' });
  if (destroy) {
    const earlier = destroy.choice.earlier?.method.returns;
    const isAction = earlier === undefined ? suitsAction(destroy, record) : earlier === 'Action';
    const isReceipt = isAction && destroy.response !== undefined && !answersWithView(destroy, record);
    add(destroy, 'destroy', { result: isAction ? 'action' : 'other', isReceipt });
  }
  return endpoints;
}

export function planResource(
  name: string,
  family: Family,
  standsForSchema: boolean,
  earlier?: TypeEntry,
): Resource {
  const { record } = family;
  const members = new NamePool([...reservedMembers, ...usualMembers]).remember([
    ...namesByOrigin(earlier?.fields),
    ...earlierMethods(earlier, false),
  ]);
  const attributes = attributesOf(family, members);
  const address = addressOf(family, attributes, members);
  warnOfAddress(name, family, address);
  const plan: ClassPlan = {
    name,
    earlier,
    description: record.description,
    deprecated: record.deprecated,
    id: address.id,
    attributes: [...address.params, ...withReadOnly(attributes, family, address.id)],
    endpoints: usualEndpoints(family, attributes, address, members),
    // Elsewhere such a record would come without its address, or worse, with that of the call that returned it.
    record: standsForSchema && !address.isExternal ? record : undefined,
    keepsUnknown: record.others !== undefined || replacesWhole(family),
    isReplacedWhole: replacesWhole(family),
  };
  const statics = new NamePool([...reservedStatics, 'find', 'all']).remember(earlierMethods(earlier, true));
  return { plan, family, address, members, statics };
}
