import { isList, isObject, own, type PlainObject } from '../common/plain-object.js';
import { isConfirmed, knownValue } from '../model/baseline.js';
import { changedAttributes, isPersisted } from '../model/changes.js';
import { encodeRecord, encodeValue, isExcluded, keptFields, sendable } from '../model/convert/encode.js';
import type { Attribute, Plan } from '../model/plan.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { isSame } from '../model/snapshot.js';
import { optionsOf, type Endpoint } from './endpoint.js';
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

export const isAction = ({ isStatic, options }: Endpoint): boolean =>
  !isStatic && !options.returns && !options.paginate && !options.stream;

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
  return sendable(plan, isCreating(invocation, record)).filter(
    (attribute) => (changed?.includes(attribute) ?? true) && goesOut(attribute),
  );
}

export interface Payload {
  /** `undefined` where there is nothing to send. */
  readonly data: unknown;
  /** The attributes that it carries. */
  readonly sent: readonly Attribute[];
}

function idField({ endpoint, plan }: Invocation, record: Tracked): PlainObject {
  const { id } = plan;
  if (!id || id.role === 'param' || endpoint.names.includes(id.name)) return {};
  const asKnown = isPersisted(record) && isConfirmed(record, id);
  const field = encodeRecord(record, plan, [id], { parents: [], asKnown });
  return Object.values(field)[0] === null ? {} : field;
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
  const fields =
    attributes.length > 0 ? encodeRecord(record, plan, attributes, { parents: [], asKnown }) : {};
  if (!endpoint.options.paramOptions) return fields;
  const keys = new Map(attributes.map((attribute) => [attribute.writeKey, keyOn(endpoint, attribute)]));
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [keys.get(key) ?? key, value]));
}

/** A value that was set back after a lost answer shows no difference, so a patch carries all of it. */
const canDiff = (record: Tracked, attribute: Attribute): boolean =>
  isConfirmed(record, attribute) &&
  !(
    stateOf(record).given?.has(attribute.name) &&
    isSame(knownValue(record, attribute), record[attribute.name])
  );

/** The payload of a kind, with the passed parameters, which are in their wire form already. */
export function standardPayload(invocation: Invocation, kind: PayloadKind, passed: PlainObject): Payload {
  const { endpoint, plan, record } = invocation;
  const { format } = endpoint.options;
  const attributes = record ? attributesToSend(invocation, record, kind) : [];
  const sent = attributes.filter((attribute) => !Object.hasOwn(passed, keyOn(endpoint, attribute)));
  const id = record && kind !== 'passed' && kind !== 'none' ? idField(invocation, record) : {};
  const kept = record && kind === 'all' ? keptFields(record, plan) : {};
  const fields = { ...(record && fieldsOf(invocation, record, sent)), ...kept, ...passed };
  const known =
    isPatch(endpoint) && kind === 'changed' && record && sent.filter((each) => canDiff(record, each));
  const before = known ? fieldsOf(invocation, record, known, true) : {};
  if (format === 'json-patch') return { data: jsonPatch(before, fields), sent };
  // A passed parameter is a patch already, in which a null says what it means.
  const data = { ...id, ...(format === 'merge-patch' && record ? mergePatch(before, fields) : fields) };
  const hasBody =
    kind === 'all' || kind === 'changed' || format !== undefined || Object.keys(data).length > 0;
  return { data: hasBody ? data : undefined, sent };
}

function holds(data: unknown, key: string, value: unknown): boolean {
  if (isList(data)) return data.some((item) => holds(item, key, value));
  return isObject(data) && (isSame(own(data, key), value) || holds(Object.values(data), key, value));
}

/** A payload that the user made. It carries the changed attributes that it holds under their keys, at any depth. */
export function customPayload({ plan, record }: Invocation, given: unknown): Payload {
  const data = encodeValue(given, { label: 'The payload', naming: plan.naming });
  const carries = (attribute: Attribute): boolean =>
    record !== undefined &&
    Object.entries(encodeRecord(record, plan, [attribute])).some(([key, value]) => holds(data, key, value));
  return { data, sent: record ? changedAttributes(record).filter(carries) : [] };
}
