import { reservedMembers, reservedStatics } from '../../common/reserved-names.js';
import { methodNames } from '../names/method-names.js';
import { NamePool } from '../names/name-pool.js';
import { pathKeysOf } from '../openapi/route.js';
import { addressOf, type Address } from './address.js';
import { attributesOf } from './attributes.js';
import type { ClassPlan, Endpoint } from './class-plan.js';
import type { Call, Family } from './families.js';
import { suitsAction, type Write } from './roles.js';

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

/** A PATCH sends changes, unless its schema requires fields that may not have changed. */
function sendsOf({ call, body }: Write): 'all' | 'changed' {
  const { method, body: content } = call.operation;
  const requiresFields =
    !content?.encoding.endsWith('-patch') &&
    body.properties().some(({ required, readOnly }) => required && !readOnly);
  return method === 'PUT' || requiresFields ? 'all' : 'changed';
}

export function planResource(name: string, family: Family, standsForSchema: boolean): Resource {
  const { record, find, all, create, save, replace, destroy } = family;
  const members = new NamePool([...reservedMembers, ...usualMembers]);
  const attributes = attributesOf(family, members);
  const address = addressOf(family, attributes, members);
  if (address.isExternal && (all ?? create)) {
    const { operation } = family.address;
    operation.warn(
      `no property is known to hold {${pathKeysOf(operation.path).at(-1) ?? ''}}, so only records of ${name} that were found or constructed with it have an address`,
    );
  }
  const endpoints: Endpoint[] = [];
  const add = (
    call: Call | undefined,
    member: string,
    rest: Pick<Endpoint, 'result'> & Partial<Endpoint>,
  ) => {
    if (call)
      endpoints.push({
        ...call,
        name: member,
        isStatic: false,
        pathNames: pathNamesOf(call, address),
        ...rest,
      });
  };

  add(find, 'find', { result: 'record', isStatic: true });
  add(all, 'all', { result: 'record', isStatic: true });
  add(create?.call, 'create', { result: 'action', sends: 'all', wrap: create?.wrap });
  if (save) {
    // `save` creates a record that wasn't loaded, so it needs a way to load one.
    const isReachable = find ?? all ?? !create;
    const member = isReachable ? 'save' : members.claim(...methodNames(save.call.operation, ''));
    add(save.call, member, { result: 'action', sends: sendsOf(save), wrap: save.wrap });
  }
  add(replace?.call, 'replace', { result: 'action', sends: 'all', wrap: replace?.wrap });
  add(find, 'reload', { result: 'action' });
  add(destroy, 'destroy', { result: destroy && suitsAction(destroy, record) ? 'action' : 'other' });

  const plan: ClassPlan = {
    name,
    description: record.description,
    deprecated: record.deprecated,
    id: address.id,
    attributes: [...address.params, ...attributes],
    endpoints,
    // Elsewhere such a record would come without its address, or worse, with that of the call that returned it.
    record: standsForSchema && !address.isExternal ? record : undefined,
    keepsUnknown: record.others !== undefined,
  };
  return { plan, family, address, members, statics: new NamePool([...reservedStatics, 'find', 'all']) };
}
