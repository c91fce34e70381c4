import { attempt } from '../../common/attempt.js';
import { isList, isObject, setOwn, type PlainObject } from '../../common/plain-object.js';
import { blankInstance } from '../../model/construction.js';
import { isNestedClass, planOfValue } from '../../model/convert/declared-type.js';
import { planFor, planOf, type Conversion, type Plan } from '../../model/plan.js';
import { isRecord, type Tracked } from '../../model/record-state.js';
import { isOpaque } from '../../model/snapshot.js';
import { origin } from './origin.js';

/** What an input needs in place of no value, by the field's path without its indexes: `lines.amount`. */
export type Blanks = ReadonlyMap<string, unknown>;

interface Place {
  readonly blanks: Blanks;
  readonly path: readonly string[];
  /** The objects that the value is inside of, or their plans where they are only blanks. */
  readonly owners: readonly unknown[];
}

/** A form ends after this many records, one inside another. Records of a store may all be connected. */
const deepestRecord = 3;

/** Signal Forms has no field for `undefined`, and reads a text input as a number while its value is `null`. */
function blankFor(conversion: Conversion, place: Place): unknown {
  const declared = conversion.type?.length === 0 ? conversion.type(undefined) : undefined;
  if (typeof declared === 'object') return [];
  const plan = isNestedClass(declared) ? planOf(declared, conversion.naming) : undefined;
  if (plan) {
    if (plan.valueType) return {};
    if (plan.isResource || place.owners.includes(plan)) return null;
    const names = namesIn(attempt(() => blankInstance(plan)) ?? {}, plan);
    return fieldsOf({}, names, plan, conversion, { ...place, owners: [...place.owners, plan] });
  }
  const path = place.path.join('.');
  if (place.blanks.has(path)) return place.blanks.get(path);
  if (declared === Boolean) return false;
  return declared === undefined || declared === String ? '' : null;
}

function namesIn(object: object, plan: Plan | undefined): string[] {
  return plan?.attributes.length ? plan.attributes.map(({ name }) => name) : Object.keys(object);
}

function fieldsOf(
  object: PlainObject,
  names: readonly string[],
  plan: Plan | undefined,
  { label, naming }: Conversion,
  place: Place,
): PlainObject {
  const fields: PlainObject = {};
  for (const name of names) {
    const conversion = plan?.byName.get(name) ?? { label, naming };
    const inner = { ...place, path: [...place.path, name] };
    const value = object[name];
    setOwn(
      fields,
      name,
      value === undefined || value === null ? blankFor(conversion, inner) : copyOf(value, conversion, inner),
    );
  }
  return fields;
}

/** An embedded record shows what can be written, and the plain values, such as its id, that tell which it is. */
function shownNames(record: Tracked, isLast: boolean): string[] {
  const isPlain = (value: unknown): boolean =>
    value !== undefined && (typeof value !== 'object' || value instanceof Date);
  const { attributes } = planFor(record);
  return attributes
    .filter(({ name, role }) => (role === 'write' && !isLast) || isPlain(record[name]))
    .map(({ name }) => name);
}

function copyOf(value: unknown, conversion: Conversion, place: Place): unknown {
  const isCycle = place.owners.includes(value);
  const inner = { ...place, owners: [...place.owners, value] };
  if (isList(value)) return isCycle ? [] : value.map((item) => copyOf(item, conversion, inner));
  if (!isObject(value) || (!isRecord(value) && isOpaque(value))) return value;
  const plan = planOfValue(conversion, value);
  const names = isRecord(value)
    ? shownNames(value, isCycle || place.owners.filter(isRecord).length >= deepestRecord)
    : isCycle
      ? []
      : namesIn(value, plan);
  const fields = fieldsOf(value, names, plan, conversion, inner);
  // Any other object is known by its place.
  return isRecord(value) || isList(place.owners.at(-1)) ? { ...fields, [origin]: value } : fields;
}

/** A record's writable attributes as plain data, which shares nothing that a form could edit in place. */
export function formValueOf(record: Tracked, blanks: Blanks = new Map()): PlainObject {
  const plan = planFor(record);
  const names = plan.writable.map(({ name }) => name);
  const conversion = { label: plan.type.name, naming: plan.naming };
  return fieldsOf(record, names, plan, conversion, { blanks, path: [], owners: [record] });
}
