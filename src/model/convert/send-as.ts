import { attempt } from '../../common/attempt.js';
import { DefinitionError, ParamError } from '../../common/errors.js';
import { rounded } from '../../common/exact-number.js';
import { isList, isObject, ownProperty, setOwn, type PlainObject } from '../../common/plain-object.js';
import { isEdited, knownValue } from '../baseline.js';
import type { InputLink } from '../options.js';
import { planOf, type Attribute, type Conversion, type Plan } from '../plan.js';
import { isRecord, stateOf } from '../record-state.js';
import { isOpaque, isSame } from '../snapshot.js';
import { declaredType, isNestedClass, planOfValue } from './declared-type.js';
import { encodeValue } from './encode.js';

/** What to send of an object: nothing, the value under one wire key, or its fields, some by rules of their own. */
export type SendRule = false | string | { readonly [key: string]: SendRule };

export interface SendAsOptions {
  /** The kinds of value that the request takes, such as `'string'`, `'file'` or `'object[]'`. Default: any. */
  accepts?: readonly string[] | undefined;
  /** What to send of an object, or of each object in a list. Default: its fields. */
  pick?: SendRule | undefined;
  /** Also sends a value that wasn't changed, with an `'all'` payload. Default: off. */
  resend?: boolean | undefined;
}

/** A value on its way from the form that it is read in to the form that is sent. */
interface Passage {
  readonly from: Conversion;
  readonly to: Conversion;
  readonly rule: SendRule | undefined;
  /** The value as the server gave it. What is still the same may be left out, and what was edited may not. */
  readonly known: unknown;
}

/** What `encode.ts` hands over, once it has written the other attributes. */
interface Writing {
  readonly source: PlainObject;
  readonly plan: Plan;
  readonly attribute: Attribute;
  /** The attributes that are going out. */
  readonly attributes?: readonly Attribute[];
  readonly wire: PlainObject;
  readonly asKnown?: boolean;
}

class Unsendable extends Error {}

function declaredPlan(conversion: Conversion, value: PlainObject): Plan | undefined {
  const type = declaredType(conversion, { ...value });
  return isNestedClass(type) ? planOf(type, conversion.naming) : undefined;
}

function reference(value: PlainObject, key: string, { from, known }: Passage): unknown {
  const name = planOfValue(from, value)?.attributes.find(({ readKey }) => readKey === key)?.name ?? key;
  const id = ownProperty(value, name) ?? ownProperty(value, key);
  // An embedded record can save its own edits. Those of a plain object would be lost.
  const isEditedInPlace =
    !isRecord(value) &&
    [known]
      .flat()
      .some(
        (one) =>
          isSame(ownProperty(one, name), id) &&
          Object.keys(value).some((each) => !isSame(value[each], ownProperty(one, each))),
      );
  if (id === undefined || id === null || isEditedInPlace) throw new Unsendable();
  return id;
}

function fields(value: PlainObject, { from, to, rule, known }: Passage): PlainObject {
  const [source, target] = [planOfValue(from, value), declaredPlan(to, value)];
  const wire: PlainObject = {};
  for (const [name, item] of Object.entries(value)) {
    const read = source?.byName.get(name);
    const key = read?.readKey ?? target?.byName.get(name)?.writeKey ?? name;
    const written = target?.writable.find(({ writeKey }) => writeKey === key);
    const inner = ownProperty(rule, key) as SendRule | undefined; // `own` forgets the type of the values.
    const isAsGiven = [known].flat().some((one) => isObject(one) && isSame(ownProperty(one, name), item));
    const hasNoPlace =
      (target !== undefined && !written) || (inner === false && (isAsGiven || isObject(item) || !written));
    if (item === undefined || (item === null && isAsGiven) || (hasNoPlace && (isAsGiven || item === null)))
      continue;
    if (hasNoPlace) throw new Unsendable();
    const plain = { label: `${from.label}.${name}`, naming: from.naming };
    const before = [known].flat().flatMap((one) => ownProperty(one, name) ?? []);
    setOwn(
      wire,
      key,
      convert(item, { from: read ?? plain, to: written ?? plain, rule: inner, known: before }),
    );
  }
  return wire;
}

function convert(value: unknown, passage: Passage): unknown {
  if (isList(value)) return value.map((item) => convert(item, passage));
  const { from, to, rule } = passage;
  if (!isObject(value) || isOpaque(value))
    return encodeValue(value, { ...to, dateOnly: to.dateOnly ?? from.dateOnly });
  if (rule === false) throw new Unsendable();
  return typeof rule === 'string' ? reference(value, rule, passage) : fields(value, passage);
}

function kindOf(wire: unknown): string {
  if (wire === null) return 'null';
  if (wire instanceof Blob || ArrayBuffer.isView(wire)) return 'file';
  return typeof wire === 'bigint' ? 'number' : typeof rounded(wire);
}

/** The value, or the same digits as a number or a string, if the request takes that kind. */
function accepted(wire: unknown, kinds: readonly string[] | undefined): unknown {
  if (!kinds || wire === null) return wire;
  if (isList(wire)) {
    const itemKinds = kinds.flatMap((kind) => (kind.endsWith('[]') ? kind.slice(0, -2) : []));
    if (itemKinds.length > 0) return wire.map((item) => accepted(item, itemKinds));
  } else if (kinds.includes(kindOf(wire))) {
    return wire;
  } else if (
    typeof wire === 'string' &&
    kinds.includes('number') &&
    /^-?(0|[1-9]\d{0,8})(\.\d{1,6})?$/.test(wire)
  ) {
    return Number(wire);
  } else if (typeof wire === 'number' && kinds.includes('string')) {
    return String(wire);
  }
  throw new Unsendable();
}

/**
 * For a field that the server returns in one form and takes in another, such as an object and its id. `name` is the
 * attribute that holds the form that is taken. This one's value is converted to it, or is a `ParamError` that names it.
 */
export function sendAs(name: string, { accepts, pick, resend }: SendAsOptions = {}): InputLink {
  /** By record: the attribute that went out last, and what the server had said of the field by then. */
  const lastSent = new WeakMap<object, { readonly attribute: Attribute; readonly known: unknown }>();

  function write({ source: record, plan, attribute, attributes = [], wire, asKnown }: Writing): void {
    const input = plan.byName.get(name);
    if (!isRecord(record))
      throw new DefinitionError(
        `${attribute.label} can't use sendAs, which is for the attributes of a resource.`,
      );
    if (!input)
      throw new DefinitionError(
        `${attribute.label} is sent as "${name}", which is no attribute. Declare it with @Write().`,
      );
    if (!attributes.includes(attribute) && !attributes.includes(input)) return;
    const [state, key, known] = [stateOf(record), attribute.writeKey, knownValue(record, attribute)];
    const converted = (value: unknown) =>
      accepted(convert(value, { from: attribute, to: input, rule: pick, known }), accepts);
    const put = (value: unknown) =>
      value === undefined ? Reflect.deleteProperty(wire, key) : setOwn(wire, key, value);

    if (record[name] !== undefined && isEdited(record, input)) {
      if (!asKnown) lastSent.set(state, { attribute: input, known });
    } else if (asKnown) {
      put(attempt(() => converted(known)));
    } else if (isEdited(record, attribute)) {
      try {
        put(record[attribute.name] === undefined ? undefined : converted(record[attribute.name]));
      } catch (error) {
        if (!(error instanceof Unsendable)) throw error;
        throw new ParamError(
          `${attribute.label} can't be sent as it is, since the server takes it in another form. Set ${name} instead.`,
        );
      }
      lastSent.set(state, { attribute, known });
    } else {
      const last = lastSent.get(state);
      // Until the server says otherwise, it has what was sent through the other attribute.
      if (last?.attribute === input && record[name] !== undefined && isSame(last.known, known)) return;
      const isSendable =
        resend && known !== undefined && (known !== null || (accepts?.includes('null') ?? true));
      const value = isSendable ? attempt(() => converted(known)) : undefined;
      if (value !== undefined || last?.attribute === attribute) put(value);
    }
  }
  return { name, write };
}
