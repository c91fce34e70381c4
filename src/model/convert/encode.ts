import { hasTag } from '../../common/describe.js';
import { ParamError } from '../../common/errors.js';
import {
  isList,
  isObject,
  mapValues,
  ownProperty,
  setOwn,
  type PlainObject,
} from '../../common/plain-object.js';
import { exactly, spellingOf } from '../../common/spelling.js';
import { knownValue, spellingsOf } from '../baseline.js';
import { isPersisted, sendable, type Slot } from '../changes.js';
import { hasId, keyFrom } from '../identity.js';
import { flattened, nestedAgain, withoutNested } from '../nested-keys.js';
import { conversionOf, planFor, type Attribute, type Conversion, type Plan } from '../plan.js';
import { isRecord, serialOf, stateOf, type Tracked } from '../record-state.js';
import { embeddedIn, isOpaque } from '../snapshot.js';
import { formatDate } from './dates.js';
import { itemConversion, planOfValue } from './declared-type.js';
import { holdsDefault } from './nested-defaults.js';
import { outgoing } from './outgoing.js';
import { Precedents } from './precedents.js';
import { wholeOnce, type IsWhole } from './repeats.js';
import { encodeScalar, guarded } from './scalars.js';
import { keptKeys } from './unknown-keys.js';

export interface Writing {
  /** The objects being written; records by their serial. */
  readonly parents?: readonly unknown[];
  /** Writes records as the server last knew them, for a patch to start from. */
  readonly asKnown?: boolean;
  /** Collects the writable attributes of embedded records as they are written. */
  readonly embedded?: Slot[];
  readonly isWhole?: IsWhole;
  /** Set inside a list, where the value that had the same position may belong to another item. */
  readonly precedents?: Precedents | undefined;
}

function entering(value: object, label: string, writing: Writing): Writing {
  const { parents = [] } = writing;
  if (parents.includes(value)) throw new ParamError(`${label} holds itself, so it can't be sent`);
  return { ...writing, parents: [...parents, isRecord(value) ? serialOf(value) : value] };
}

/** For one field of an object. What the server sent for that very object needs no other precedent. */
function atField(writing: Writing, key: string, spelling: unknown): Writing {
  const { precedents } = writing;
  return precedents
    ? {
        ...writing,
        precedents: (ownProperty(spelling, key) ?? null) === null ? precedents.field(key) : undefined,
      }
    : writing;
}

/** Under `@Type(() => Number)` or `String`, only an untouched value goes back as it came. An edit is sent as it is. */
const isUntouched = (value: unknown, came: unknown): boolean =>
  String(came) === String(value) || Number(came) === value;

function encodeObject(
  value: PlainObject,
  conversion: Conversion,
  inPlace: unknown,
  writing: Writing,
): unknown {
  const { label, naming } = conversion;
  const plan = planOfValue(conversion, value);
  if (plan?.options.reference) return encodeReference(value, plan, label);
  if (plan && isRecord(value)) return nestedAgain(plan, encodeEmbedded(value, plan, label, writing));
  const spelling = spellingOf(value);
  const previous = spelling ?? exactly(plan && isObject(inPlace) ? flattened(plan, inPlace) : inPlace);
  if (plan?.attributes.length) {
    const attributes = plan.attributes.filter(
      (each) => (each.role === 'write' || plan.ids.includes(each)) && !holdsDefault(value, each.name),
    );
    return nestedAgain(
      plan,
      encodeFields(value, plan, attributes, previous, entering(value, label, writing)),
    );
  }
  // Such a value says for itself how it is sent.
  if (typeof value.toJSON === 'function' || Symbol.asyncIterator in value) return value;
  const inner = entering(value, label, writing);
  if (plan && !plan.valueType) return encodeFields(value, plan, undefined, previous, inner);
  return mapValues(value, (item, key) => {
    const each = plan ? conversionOf(plan, key, conversion) : { label: `${label}.${key}`, naming };
    // The values of a dictionary are alike, as the items of a list are.
    const isNewKey =
      plan && isObject(previous) && !inner.precedents && ownProperty(previous, key) === undefined;
    const within = isNewKey
      ? { ...inner, precedents: new Precedents(Object.values(previous).slice(0, 100)) }
      : atField(inner, key, spelling);
    return encodeValue(item, each, ownProperty(previous, key), within);
  });
}

function encodeList(
  value: unknown[] | Set<unknown>,
  conversion: Conversion,
  inPlace: unknown,
  writing: Writing,
): unknown[] {
  const items = [...value];
  const previous = spellingOf(value) ?? exactly(inPlace);
  const each = itemConversion(conversion, items);
  const inner = {
    ...entering(value, conversion.label, writing),
    precedents: writing.precedents ?? new Precedents(previous),
  };
  return items.map((item, index) =>
    encodeValue(item, each, isList(previous) ? previous[index] : undefined, inner),
  );
}

/** The wire form of a value. `previous` is what the server last sent in its place, and shows how to spell it. */
export function encodeValue(
  value: unknown,
  conversion: Conversion,
  previous?: unknown,
  writing: Writing = {},
): unknown {
  if (value === null || value === undefined) return value;
  const { label, naming, encode } = conversion;
  const { precedents } = writing;
  if (encode) {
    try {
      const wire = encode(value);
      // The function has said how the value is spelt, apart from the digits that a number can't hold.
      return encodeValue(
        wire,
        { label, naming },
        typeof wire === 'number' ? previous : undefined,
        typeof wire === 'number' ? writing : { ...writing, precedents: undefined },
      );
    } catch (error) {
      throw guarded(conversion, error, ParamError, 'sent');
    }
  }
  if (typeof value !== 'object')
    return encodeScalar(value, conversion, precedents ? precedents.for(value, previous) : previous);
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new ParamError(`${label} is an invalid date`);
    const precedent = precedents ? (spellingOf(value) ?? precedents.for(value, previous)) : previous;
    return formatDate(value, precedent, conversion.dateOnly);
  }
  if (isList(value) || value instanceof Set) return encodeList(value, conversion, previous, writing);
  if (value instanceof Map)
    return encodeValue(Object.fromEntries(value), { label, naming }, previous, writing);
  if (!isObject(value) || (hasTag(value) && isOpaque(value))) return value;
  return encodeObject(value, conversion, previous, writing);
}

/** Writes the given attributes, or every field of a class that declares none. Nested keys are still flat. */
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
    if (value === undefined || typeof value === 'function' || (!attributes && holdsDefault(source, name)))
      continue;
    setOwn(fields, name, value);
  }
  const wire: PlainObject = {};
  for (const [name, exposed, value] of outgoing(plan, fields)) {
    const attribute = plan.byName.get(name);
    if (value === undefined || (attributes && !(attribute && attributes.includes(attribute)))) continue;
    if (attribute?.input) continue;
    // A field that came in another spelling than `keys` goes back in it.
    const usual = attribute?.writeKey ?? (ownProperty(previous, name) === undefined ? naming(name) : name);
    const key = exposed === name || attribute?.hasOwnKey ? usual : exposed;
    let conversion = conversionOf(plan, name, { label: '' });
    const readKey = attribute?.readKey ?? key;
    const came = ownProperty(previous, readKey);
    if (transformer && !conversion.type) {
      // Finding out what `@Type` gives is slow, so it is done only where a value may have been converted.
      if (typeof value === 'object' || value === '')
        conversion = { ...conversion, type: () => transformer.typeOf(name) };
      else if (came && typeof came !== typeof value && isUntouched(value, came))
        conversion = { ...conversion, type: () => transformer.scalarTypeOf(name) };
    }
    const within = atField(writing, readKey, isRecord(source) ? previous : spellingOf(source));
    setOwn(wire, key, encodeValue(value, conversion, came, within));
  }
  for (const attribute of plan.writable)
    attribute.input?.write({ source, plan, attribute, attributes, wire, ...writing });
  for (const key of keptKeys(plan, source)) {
    wire[key] = encodeValue(
      source[key],
      conversionOf(plan, key, { label: '' }),
      ownProperty(previous, key),
      writing,
    );
  }
  return wire;
}

/** The fields that the server sent and the class doesn't declare, where it keeps them. */
export function keptFields(record: Tracked, plan: Plan): PlainObject {
  if (plan.options.unknown !== 'keep') return {};
  const declared = new Set(
    plan.attributes.flatMap((each) =>
      each.role === 'param' && !each.hasOwnKey ? [] : [each.readKey, each.writeKey],
    ),
  );
  const wire = exactly(stateOf(record).wire ?? {});
  const kept = Object.fromEntries(Object.entries(wire).filter(([key]) => !declared.has(key)));
  return withoutNested(
    plan,
    encodeValue(kept, { label: plan.type.name, naming: plan.naming }) as PlainObject,
  ); // An object stays one.
}

/** The wire form of some of a record's attributes. Nested keys are still flat. */
export function encodeRecord(
  record: Tracked,
  plan: Plan,
  attributes: readonly Attribute[],
  writing: Writing = {},
): PlainObject {
  const childrenOf = (owner: Tracked): Tracked[] =>
    (owner === record ? attributes : planFor(owner).writable).flatMap(({ name, encode }) =>
      encode ? [] : embeddedIn(owner[name]),
    );
  const inner = entering(
    record,
    plan.type.name,
    writing.isWhole ? writing : { ...writing, isWhole: wholeOnce(record, childrenOf) },
  );
  return encodeFields(record, plan, attributes, spellingsOf(record), inner);
}

/** An id of several attributes is given to `reference` as a list. */
function encodeReference(record: PlainObject, { ids, options, type }: Plan, label: string): unknown {
  const spelling = isRecord(record) ? spellingsOf(record) : undefined;
  const values = ids.map((id) => encodeValue(record[id.name], id, ownProperty(spelling, id.readKey)));
  if (keyFrom(values) !== undefined) return options.reference?.(values.length > 1 ? values : values[0]);
  throw new ParamError(`${label} refers to a record of ${type.name} that has no id yet. Save that first.`);
}

function encodeEmbedded(record: Tracked, plan: Plan, label: string, writing: Writing): PlainObject {
  const { parents = [], isWhole } = writing;
  const ids = plan.ids.filter(({ role }) => role !== 'param');
  const isInItself = parents.includes(serialOf(record));
  const depth = parents.filter((parent) => typeof parent === 'number').length;
  if (!isInItself && ((isWhole?.(record, depth) ?? true) || !hasId(record))) {
    const attributes = sendable(record, plan, !isPersisted(record));
    writing.embedded?.push(...attributes.map((attribute): Slot => [record, attribute]));
    return { ...encodeRecord(record, plan, [...ids, ...attributes], writing), ...keptFields(record, plan) };
  }
  if (hasId(record)) return encodeRecord(record, plan, ids, writing);
  throw new ParamError(
    `${label} leads back to a record of ${plan.type.name} that has no id yet. Save that first.`,
  );
}
