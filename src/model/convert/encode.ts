import { attempt } from '../../common/attempt.js';
import { ParamError } from '../../common/errors.js';
import { isList, isObject, mapValues, own, setOwn, type PlainObject } from '../../common/plain-object.js';
import { knownValue } from '../baseline.js';
import { isPersisted, type Slot } from '../changes.js';
import type { Attribute, Conversion, Plan } from '../plan.js';
import { isRecord, stateOf, type Tracked } from '../record-state.js';
import { idOf, isOpaque } from '../snapshot.js';
import { formatDate } from './dates.js';
import { declaredType, itemConversion, planOfValue } from './declared-type.js';
import { guarded, isDigits, isNumeric } from './scalars.js';
import type { Outgoing } from './transformer.js';

export interface Writing {
  /** The objects being written; records by their serial. */
  readonly parents: readonly unknown[];
  /** Writes records as the server last knew them, for a patch to start from. */
  readonly asKnown?: boolean;
  /** Collects the writable attributes of embedded records as they are written. */
  readonly embedded?: Slot[];
}

const fresh: Writing = { parents: [] };

function entering(value: object, label: string, writing: Writing): Writing {
  if (writing.parents.includes(value)) throw new ParamError(`${label} holds itself, so it can't be sent`);
  return { ...writing, parents: [...writing.parents, isRecord(value) ? stateOf(value).serial : value] };
}

/** A number goes back quoted or not, as it came. */
function encodeScalar(value: unknown, conversion: Conversion, previous: unknown): unknown {
  if (!conversion.type) return value;
  const type = declaredType(conversion, value);
  if (type === String && typeof value === 'string' && isNumeric(previous)) {
    return value === String(previous) ? previous : isDigits(value) ? BigInt(value) : value;
  }
  const wasQuoted = (type === BigInt || type === Number) && typeof previous === 'string';
  return wasQuoted && isNumeric(value) ? String(value) : value;
}

function encodeObject(
  value: PlainObject,
  conversion: Conversion,
  previous: unknown,
  writing: Writing,
): unknown {
  const { label, naming } = conversion;
  const plan = planOfValue(conversion, value);
  if (plan && isRecord(value)) return encodeEmbedded(value, plan, label, writing);
  if (plan?.attributes.length) {
    const attributes = plan.attributes.filter((each) => each.role === 'write' || each === plan.id);
    return encodeFields(value, plan, attributes, previous, entering(value, label, writing));
  }
  // Such a value says for itself how it is sent.
  if (typeof value.toJSON === 'function' || Symbol.asyncIterator in value) return value;
  const inner = entering(value, label, writing);
  if (plan) return encodeFields(value, plan, undefined, previous, inner);
  const encodeItem = (item: unknown, key: string): unknown =>
    encodeValue(item, { label: `${label}.${key}`, naming }, own(previous, key), inner);
  return mapValues(value, encodeItem);
}

/** The wire form of a value. `previous` is what the server last sent in its place, and shows how to spell it. */
export function encodeValue(
  value: unknown,
  conversion: Conversion,
  previous?: unknown,
  writing = fresh,
): unknown {
  if (value === null || value === undefined) return value;
  const { label, naming, encode } = conversion;
  if (encode) {
    try {
      return encodeValue(encode(value), { label, naming }, undefined, writing);
    } catch (error) {
      throw guarded(conversion, error, ParamError, 'sent');
    }
  }
  if (typeof value !== 'object') return encodeScalar(value, conversion, previous);
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new ParamError(`${label} is an invalid date`);
    return formatDate(value, previous, conversion.dateOnly);
  }
  if (isList(value) || value instanceof Set) {
    const items: unknown[] = [...value];
    const [each, inner] = [itemConversion(conversion, items), entering(value, label, writing)];
    const before = isList(previous) ? previous : [];
    return items.map((item, index) => encodeValue(item, each, before[index] ?? before[0], inner));
  }
  if (value instanceof Map)
    return encodeValue(Object.fromEntries(value), { label, naming }, previous, writing);
  if (!isObject(value) || (Symbol.toStringTag in value && isOpaque(value))) return value;
  return encodeObject(value, conversion, previous, writing);
}

function outgoing(plan: Plan, fields: PlainObject): Outgoing[] {
  try {
    return (
      plan.transformer?.toPlain(fields) ?? Object.entries(fields).map(([name, value]) => [name, name, value])
    );
  } catch (error) {
    const secret = plan.attributes.some((attribute) => attribute.secret);
    throw guarded({ label: plan.type.name, naming: plan.naming, secret }, error, ParamError, 'sent');
  }
}

/** Writes the given attributes, or every field of a class that declares none. */
function encodeFields(
  source: PlainObject,
  plan: Plan,
  attributes: readonly Attribute[] | undefined,
  previous: unknown,
  writing: Writing,
): PlainObject {
  const { naming, transformer } = plan;
  const fields: PlainObject = {};
  for (const name of attributes ? plan.byName.keys() : Object.keys(source)) {
    const attribute = plan.byName.get(name);
    const value =
      attribute && writing.asKnown && isRecord(source) ? knownValue(source, attribute) : source[name];
    if (value !== undefined && typeof value !== 'function') setOwn(fields, name, value);
  }
  const wire: PlainObject = {};
  for (const [name, exposed, value] of outgoing(plan, fields)) {
    const attribute = plan.byName.get(name);
    if (value === undefined || (attributes && !(attribute && attributes.includes(attribute)))) continue;
    // A field that came in another spelling than `keys` goes back in it.
    const usual = attribute?.writeKey ?? (own(previous, name) === undefined ? naming(name) : name);
    const key = exposed === name || attribute?.hasOwnKey ? usual : exposed;
    let conversion: Conversion = attribute ?? { label: `${plan.type.name}.${name}`, naming };
    if (transformer && !conversion.type && typeof value === 'object') {
      conversion = { ...conversion, type: () => transformer.typeOf(name) };
    }
    setOwn(wire, key, encodeValue(value, conversion, own(previous, attribute?.readKey ?? key), writing));
  }
  return wire;
}

/** The attributes that a write may send. */
export function sendable(plan: Plan, isCreating: boolean): Attribute[] {
  return plan.writable.filter(({ on }) => isCreating || on !== 'create');
}

/** The fields that the server sent and the class doesn't declare, where it keeps them. */
export function keptFields(record: Tracked, plan: Plan): PlainObject {
  if (plan.options.unknown !== 'keep') return {};
  const declared = new Set(
    plan.attributes.flatMap((each) => (each.role === 'param' ? [] : [each.readKey, each.writeKey])),
  );
  return Object.fromEntries(Object.entries(stateOf(record).wire ?? {}).filter(([key]) => !declared.has(key)));
}

export function encodeRecord(
  record: Tracked,
  plan: Plan,
  attributes: readonly Attribute[],
  writing = fresh,
): PlainObject {
  return encodeFields(
    record,
    plan,
    attributes,
    stateOf(record).wire,
    entering(record, plan.type.name, writing),
  );
}

function encodeEmbedded(record: Tracked, plan: Plan, label: string, writing: Writing): PlainObject {
  const id = plan.id && plan.id.role !== 'param' ? [plan.id] : [];
  if (!writing.parents.includes(stateOf(record).serial)) {
    const attributes = sendable(plan, !isPersisted(record));
    writing.embedded?.push(...attributes.map((attribute): Slot => [record, attribute]));
    return { ...encodeRecord(record, plan, [...id, ...attributes], writing), ...keptFields(record, plan) };
  }
  // Inside itself, a record goes by its id alone.
  if (idOf(record) !== undefined) return encodeRecord(record, plan, id, writing);
  throw new ParamError(
    `${label} leads back to a record of ${plan.type.name} that has no id yet. Save that first.`,
  );
}

/** A value for an attribute after class-transformer's rules, which may be written for a whole record only. */
export function transformedValue(plan: Plan, name: string, value: unknown): unknown {
  return (
    attempt(() => plan.transformer?.toPlain({ [name]: value }).find(([each]) => each === name)?.[2]) ?? value
  );
}

/** Whether class-transformer keeps an attribute that has a value from going out. */
export function isExcluded(record: Tracked, plan: Plan, { name }: Attribute): boolean {
  return plan.transformer !== undefined && !outgoing(plan, { ...record }).some(([each]) => each === name);
}
