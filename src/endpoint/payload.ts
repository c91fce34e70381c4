import { ParamError } from '../common/errors.js';
import { rounded } from '../common/exact-number.js';
import { isList, isObject, ownProperty, type PlainObject } from '../common/plain-object.js';
import { isConfirmed } from '../model/baseline.js';
import { changedAttributes, isPersisted, sendable } from '../model/changes.js';
import { encodeRecord, encodeValue, keptFields } from '../model/convert/encode.js';
import { isExcluded } from '../model/convert/outgoing.js';
import { hasId } from '../model/identity.js';
import { nestedAgain, withoutNested } from '../model/nested-keys.js';
import type { Attribute, Plan } from '../model/plan.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { isSame } from '../model/snapshot.js';
import { endpointsOf, isAction, optionsOf, type Endpoint } from './endpoint.js';
import type { Invocation } from './invocation.js';
import type { PayloadKind, Verb } from './options.js';
import { paramOptionsOf } from './parameters.js';
import { jsonPatch, mergePatch } from './patches.js';

const byVerb: Record<Verb, PayloadKind> = {
  POST: 'all',
  PUT: 'all',
  PATCH: 'changed',
  GET: 'id',
  DELETE: 'id',
};

export function payloadOf(endpoint: Endpoint, plan: Plan): NonNullable<Endpoint['options']['payload']> {
  const { verb, options } = endpoint;
  return (
    options.payload ?? (isAction(endpoint) ? (optionsOf(plan).payloads?.[verb] ?? byVerb[verb]) : 'passed')
  );
}

export const isCreating = ({ endpoint }: Invocation, record: Tracked): boolean =>
  endpoint.name === 'create' || !isPersisted(record);

const isPatch = ({ options }: Endpoint): boolean => options.format?.endsWith('-patch') ?? false;

/** The writable attributes that a payload of this kind would carry. */
export function attributesToSend(invocation: Invocation, record: Tracked, kind: PayloadKind): Attribute[] {
  if (kind !== 'all' && kind !== 'changed') return [];
  const changed = kind === 'changed' ? changedAttributes(record) : undefined;
  const { endpoint, plan } = invocation;
  // A patch can say that an attribute is gone, and a PUT says so by leaving it out.
  const canRemove = changed ? isPatch(endpoint) : endpoint.verb === 'PUT';
  const goesOut = (attribute: Attribute): boolean =>
    record[attribute.name] === undefined ? canRemove : !isExcluded(record, plan, attribute);
  return sendable(record, plan, isCreating(invocation, record)).filter(
    (attribute) => (changed?.includes(attribute) ?? true) && goesOut(attribute),
  );
}

export interface Payload {
  /** `undefined` where there is nothing to send. */
  readonly data: unknown;
  /** The attributes that it carries. */
  readonly sent: readonly Attribute[];
  /** Their wire values, and those of the passed parameters that are named like attributes. */
  readonly values: ReadonlyMap<Attribute, unknown>;
}

/** Without its id, a deletion or an update at the collection's path may reach every record there. */
function checkIsAddressed({ endpoint, plan }: Invocation, record: Tracked, passed: PlainObject): void {
  if (plan.ids.length === 0 || hasId(record) || Object.keys(passed).length > 0) return;
  const { verb, path, parts, names } = endpoint;
  const endsInParameter =
    parts.findLastIndex((part) => typeof part !== 'string') >
    parts.findLastIndex((part) => typeof part === 'string' && /\/[^/?]/.test(part));
  const isUpdate =
    verb !== 'POST' &&
    verb !== 'GET' &&
    isPersisted(record) &&
    endpointsOf(plan).members.get('create')?.path === path;
  if (
    endsInParameter ||
    plan.ids.some(({ name }) => names.includes(name)) ||
    !(verb === 'DELETE' || isUpdate)
  )
    return;
  throw new ParamError(
    `The record has no id, so ${verb} ${path} would not say which one is meant. If the path alone does, use payload: 'none'.`,
  );
}

function idFields({ endpoint, plan }: Invocation, record: Tracked): PlainObject {
  const fields = plan.ids
    .filter(({ name, role }) => role !== 'param' && !endpoint.names.includes(name))
    .flatMap((id) =>
      Object.entries(
        encodeRecord(record, plan, [id], { asKnown: isPersisted(record) && isConfirmed(record, id) }),
      ),
    );
  return Object.fromEntries(fields.filter(([, value]) => value !== null));
}

/** An endpoint may take an attribute under a name of its own, as GitHub takes a label's `new_name`. */
const keyOn = (endpoint: Endpoint, { name, writeKey }: Attribute): string =>
  paramOptionsOf(endpoint, name)?.key ?? writeKey;

function fieldsOf(
  { endpoint, plan }: Invocation,
  record: Tracked,
  attributes: readonly Attribute[],
  asKnown = false,
): PlainObject {
  const fields = attributes.length > 0 ? encodeRecord(record, plan, attributes, { asKnown }) : {};
  if (!endpoint.options.paramOptions) return fields;
  const keys = new Map(attributes.map((attribute) => [attribute.writeKey, keyOn(endpoint, attribute)]));
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [keys.get(key) ?? key, value]));
}

/** A patch from each state that the server may be in, to the record's present values. */
function patchOf(
  invocation: Invocation,
  record: Tracked | undefined,
  changed: readonly Attribute[],
  fields: PlainObject,
): PlainObject | PlainObject[] {
  const { endpoint, plan } = invocation;
  const { wire = {}, uncertain } = record ? stateOf(record) : {};
  const isMerge = endpoint.options.format === 'merge-patch';
  const knownOf = (attributes: readonly Attribute[]): PlainObject =>
    record
      ? fieldsOf(
          invocation,
          record,
          attributes.filter((each) => isConfirmed(record, each)),
          true,
        )
      : {};
  // A nested attribute must not replace an object around it that the server already has.
  const parents = Object.fromEntries(
    Object.entries(wire).filter(([key]) =>
      plan.nested.some(({ writePath }) => writePath.length > 1 && writePath[0] === key),
    ),
  );
  const others = plan.nested.filter(
    (each) =>
      each.role === 'write' && !Object.hasOwn(fields, keyOn(endpoint, each)) && !changed.includes(each),
  );
  const known = knownOf(changed);
  const knownNested = knownOf(changed.filter(({ writePath }) => writePath.length > 1));
  const around = {
    ...withoutNested(plan, nestedAgain(plan, { ...parents, ...knownNested })),
    ...knownOf(others),
  };
  const possible = changed.flatMap((each) =>
    (uncertain?.get(each.name) ?? []).map((value) => ({ ...known, [keyOn(endpoint, each)]: value })),
  );
  // In a merge patch, an attribute is cleared by removing it.
  const cleared = plan.nested
    .filter(({ writeKey }) => isMerge && ownProperty(fields, writeKey) === null)
    .map(({ writeKey }) => [writeKey, undefined] as const);
  const [after = {}, ...befores] = [{ ...fields, ...Object.fromEntries(cleared) }, known, ...possible].map(
    (each) => nestedAgain(plan, { ...around, ...each }),
  );
  return isMerge ? mergePatch(befores, after) : jsonPatch(befores, after);
}

/** The attributes as the server has them, leaving out those for which that is unknown. */
export function savedFields(
  invocation: Invocation,
  record: Tracked,
  attributes: readonly Attribute[],
): PlainObject {
  return fieldsOf(
    invocation,
    record,
    attributes.filter(
      (each) =>
        isConfirmed(record, each) &&
        !stateOf(record).uncertain?.has(each.name) &&
        !stateOf(record).mustSend?.has(each.name),
    ),
    true,
  );
}

/** The payload of a kind, with the passed parameters, which are in their wire form already. Nested keys may still be flat. */
export function standardPayload(invocation: Invocation, kind: PayloadKind, passed: PlainObject): Payload {
  const { endpoint, plan, record } = invocation;
  const { format } = endpoint.options;
  const attributes = record ? attributesToSend(invocation, record, kind) : [];
  const sent = attributes.filter((attribute) => !Object.hasOwn(passed, keyOn(endpoint, attribute)));
  const hasIdField = record && kind !== 'passed' && kind !== 'none';
  if (hasIdField) checkIsAddressed(invocation, record, passed);
  const kept = record && kind === 'all' ? keptFields(record, plan) : {};
  const fields = { ...(record && fieldsOf(invocation, record, sent)), ...kept, ...passed };
  const carried = plan.writable.filter(
    (each) => sent.includes(each) || Object.hasOwn(passed, keyOn(endpoint, each)),
  );
  const values = new Map(carried.map((each) => [each, ownProperty(fields, keyOn(endpoint, each))]));
  // A passed parameter is a merge patch already, in which a null says what it means.
  const patch =
    (format === 'json-patch' || (format === 'merge-patch' && record)) &&
    patchOf(invocation, record, kind === 'changed' ? sent : [], fields);
  if (isList(patch)) return { data: patch, sent, values };
  const data = { ...(hasIdField && idFields(invocation, record)), ...(patch || fields) };
  const hasBody =
    kind === 'all' || kind === 'changed' || format !== undefined || Object.keys(data).length > 0;
  return { data: hasBody ? data : undefined, sent, values };
}

function holds(data: unknown, key: string, value: unknown): boolean {
  if (isList(data)) return data.some((item) => holds(item, key, value));
  return (
    isObject(data) &&
    (isSame(rounded(ownProperty(data, key)), rounded(value)) || holds(Object.values(data), key, value))
  );
}

/** A payload that the user made. It carries the changed attributes that it holds under their keys, at any depth. */
export function customPayload({ plan, record }: Invocation, given: unknown): Payload {
  const data = encodeValue(given, { label: 'The payload', naming: plan.naming });
  const values = new Map<Attribute, unknown>();
  for (const attribute of record ? changedAttributes(record) : []) {
    for (const [key, value] of Object.entries(record ? encodeRecord(record, plan, [attribute]) : {})) {
      const name = key === attribute.writeKey ? attribute.writePath.at(-1) : key;
      if (holds(data, name ?? key, value)) values.set(attribute, value);
    }
  }
  return { data, sent: [...values.keys()], values };
}
