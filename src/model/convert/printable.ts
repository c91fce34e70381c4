import {
  isList,
  isObject,
  isPlainObject,
  ownProperty,
  setOwn,
  type PlainObject,
} from '../../common/plain-object.js';
import { conversionOf, planFor, type Conversion, type Plan } from '../plan.js';
import { isRecord, serialOf, type Tracked } from '../record-state.js';
import { isOpaque, recordsIn } from '../snapshot.js';
import { itemConversion, planOfValue } from './declared-type.js';
import { wholeOnce, type IsWhole } from './repeats.js';
import { keptKeys } from './unknown-keys.js';

interface Printing {
  /** Converts a value that has no fields to walk. */
  readonly leaf: (value: unknown) => unknown;
  /** The objects being printed; records by their serial. */
  readonly parents: readonly unknown[];
  readonly isWhole?: IsWhole | undefined;
}

const freeForm = ({ label, naming }: Conversion): Conversion => ({ label, naming });

const childrenOf = (record: Tracked): Tracked[] =>
  planFor(record).attributes.flatMap(({ name, secret }) => (secret ? [] : recordsIn(record[name])));

function fieldsOf(
  object: object,
  plan: Plan | undefined,
  within: Conversion,
  printing: Printing,
): PlainObject {
  const { parents, leaf } = printing;
  const record = isRecord(object) ? object : undefined;
  const identity = record ? serialOf(record) : object;
  const depth = parents.filter((parent) => typeof parent === 'number').length;
  const isRepeat = parents.includes(identity) || (record && printing.isWhole?.(record, depth) === false);
  const inner = {
    leaf,
    parents: [...parents, identity],
    isWhole: printing.isWhole ?? (record && wholeOnce(record, childrenOf)),
  };
  // A record that has been printed appears again by its id alone.
  const declared = isRepeat ? plan?.ids : plan?.attributes;
  const names = isRepeat || declared?.length ? (declared ?? []).map(({ name }) => name) : Object.keys(object);
  const fields: PlainObject = {};
  for (const name of plan && !isRepeat ? [...names, ...keptKeys(plan, object)] : names) {
    const conversion = plan ? conversionOf(plan, name, within) : freeForm(within);
    const value: unknown = plan?.byName.has(name) ? Reflect.get(object, name) : ownProperty(object, name);
    if (value !== undefined && !conversion.secret) setOwn(fields, name, printed(value, conversion, inner));
  }
  return fields;
}

function printed(value: unknown, conversion: Conversion, printing: Printing): unknown {
  if (value instanceof Map) return printed(Object.fromEntries(value), freeForm(conversion), printing);
  if (isList(value) || value instanceof Set) {
    if (printing.parents.includes(value)) return [];
    const items: unknown[] = [...value];
    const inner = { ...printing, parents: [...printing.parents, value] };
    const each = itemConversion(conversion, items);
    return items.map((item) => printed(item, each, inner));
  }
  if (!isObject(value) || (!isRecord(value) && isOpaque(value))) return printing.leaf(value);
  const plan = planOfValue(conversion, value);
  const printsItself = !plan?.attributes.length && typeof value.toJSON === 'function';
  return printsItself ? printing.leaf(value) : fieldsOf(value, plan, conversion, printing);
}

function print(instance: object, leaf: Printing['leaf']): PlainObject {
  const plan = planFor(instance);
  return fieldsOf(instance, plan, { label: plan.type.name, naming: plan.naming }, { leaf, parents: [] });
}

function jsonLeaf(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  return isObject(value) && typeof value.toJSON === 'function' ? value.toJSON.call(value) : value;
}

const asItIs = (value: unknown): unknown => value;

export const toJson = (instance: object): PlainObject => print(instance, jsonLeaf);
export const toInspectable = (instance: object): PlainObject => print(instance, asItIs);

/** An attribute's value without secrets. Instances hide their own; a literal in their place can't. */
export function visibleValue(conversion: Conversion, value: unknown): unknown {
  if (conversion.secret) return undefined;
  if (isList(value)) return value.map((item) => visibleValue(conversion, item));
  return conversion.type && isPlainObject(value)
    ? printed(value, conversion, { leaf: asItIs, parents: [] })
    : value;
}
