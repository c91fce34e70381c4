import { isList, isObject, isPlainObject, own, setOwn, type PlainObject } from '../../common/plain-object.js';
import { planFor, type Conversion, type Plan } from '../plan.js';
import { isRecord, stateOf } from '../record-state.js';
import { isOpaque } from '../snapshot.js';
import { itemConversion, planOfValue } from './declared-type.js';

interface Printing {
  /** Converts a value that has no fields to walk. */
  readonly leaf: (value: unknown) => unknown;
  /** The objects being printed; records by their serial. */
  readonly parents: readonly unknown[];
}

const freeForm = ({ label, naming }: Conversion): Conversion => ({ label, naming });

function fieldsOf(
  object: object,
  plan: Plan | undefined,
  within: Conversion,
  printing: Printing,
): PlainObject {
  const identity = isRecord(object) ? stateOf(object).serial : object;
  const isCycle = printing.parents.includes(identity);
  const inner = { ...printing, parents: [...printing.parents, identity] };
  // A record that holds itself appears there by its id alone.
  const declared = isCycle ? [plan?.id ?? []].flat() : plan?.attributes;
  const names = isCycle || declared?.length ? (declared ?? []).map(({ name }) => name) : Object.keys(object);
  const fields: PlainObject = {};
  for (const name of names) {
    const attribute = plan?.byName.get(name);
    const value: unknown = attribute ? Reflect.get(object, name) : own(object, name);
    if (value === undefined || attribute?.secret) continue;
    setOwn(fields, name, printed(value, attribute ?? freeForm(within), inner));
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
