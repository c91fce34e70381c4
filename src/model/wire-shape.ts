import { describe } from '../common/describe.js';
import { DecodeError } from '../common/errors.js';
import { isList, isObject, ownProperty, type PlainObject } from '../common/plain-object.js';
import { isContainer } from '../common/spelling.js';
import { isBlank, keyIn } from './identity.js';
import { flattened, isBelowNull } from './nested-keys.js';
import type { Attribute, Plan } from './plan.js';
import { snapshot } from './snapshot.js';

const envelopeKeys = /^(data|results?|items?|records?|payload|response|value|body|content)$/i;
const envelopeFields =
  /^(status|state|code|message|msg|type|kind|version|success|ok|meta|count|total|links)$/i;

/** The attributes that an object has a field for. */
export function attributesIn(plan: Plan, data: PlainObject): Attribute[] {
  const flat = flattened(plan, data);
  return plan.attributes.filter(
    (each) => each.role !== 'param' && (Object.hasOwn(flat, each.readKey) || isBelowNull(data, each)),
  );
}

/** Whether an object would make a record with nothing in it. */
export function holdsNoAttribute(plan: Plan, data: PlainObject): boolean {
  return (
    plan.isResource &&
    attributesIn(plan, data).length === 0 &&
    plan.attributes.some(({ role }) => role !== 'param')
  );
}

/** Whether an object has the fields of its class's id. */
export function holdsId(plan: Plan, data: PlainObject): boolean {
  const flat = flattened(plan, data);
  let isHeld = false;
  for (const { role, readKey } of plan.ids)
    if (role !== 'param' && !(isHeld = !isBlank(ownProperty(flat, readKey)))) break;
  return isHeld;
}

export const isDeclared = ({ attributes }: Plan, key: string): boolean =>
  attributes.some(({ role, readPath }) => role !== 'param' && readPath[0] === key);

/** Whether an object lacks its class's id, and has only attributes that are named like an envelope's own fields. */
export const holdsOnlyEnvelopeFields = (plan: Plan, data: PlainObject): boolean =>
  plan.ids.length > 0 &&
  !holdsId(plan, data) &&
  attributesIn(plan, data).every(({ readKey }) => envelopeFields.test(readKey));

/** Whether a body says only how the call went, as `{"ok":true}` does. */
export const isReceipt = (body: unknown): boolean =>
  isObject(body) &&
  Object.entries(body).every(([key, value]) => envelopeFields.test(key) && !isContainer(value));

/** Whether data is no record itself, but has one just inside it. `key` is that of the record which was asked for. */
export function isEnvelope(plan: Plan, data: unknown, key?: string): boolean {
  if (isObject(data) ? holdsId(plan, data) : !isList(data)) return false;
  const holds = (inner: unknown, test: (object: PlainObject) => boolean): boolean =>
    [inner].flat().some((item) => isObject(item) && test(item));
  if (!isObject(data) || holdsNoAttribute(plan, data))
    return Object.values(data as object).some((inner) =>
      holds(inner, (item) => !holdsNoAttribute(plan, item)),
    ); // A list or an object.
  // An envelope's own fields, such as `status`, may be named like attributes.
  const outer = attributesIn(plan, data);
  const isAllEnvelope = outer.every(({ readKey }) => envelopeFields.test(readKey));
  const hasMore = (item: PlainObject): boolean => attributesIn(plan, item).length > outer.length;
  return Object.entries(data).some(([name, inner]) => {
    if (isDeclared(plan, name)) return false;
    if (plan.ids.length === 0) return isAllEnvelope && holds(inner, hasMore);
    // A record that leaves out its id may hold other things that have one, such as its owner.
    const isWanted = (item: PlainObject): boolean =>
      holdsId(plan, item) &&
      (key === undefined || name === 'data' || key === keyIn(plan, flattened(plan, item)));
    const isLikely = isAllEnvelope || (envelopeKeys.test(name) && (key !== undefined || isObject(inner)));
    return isLikely && holds(inner, isWanted);
  });
}

/** A copy of the data that a user gave for one record, once it is checked. */
export function givenWire(plan: Plan, json: unknown, method: string): PlainObject {
  if (isObject(json) && !isEnvelope(plan, json)) return snapshot(json) as PlainObject; // A copy has the type of its original.
  const found = typeof json === 'string' ? 'text: parse it first' : describe(json);
  const problem = isObject(json)
    ? 'was given an envelope. Pass the record that is inside it.'
    : `takes an object, not ${found}`;
  throw new DecodeError(`${method === 'fromWire' ? `${plan.type.name}.` : ''}${method} ${problem}`);
}
