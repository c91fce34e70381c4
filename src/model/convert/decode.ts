import { DecodeError, DefinitionError } from '../../common/errors.js';
import { rounded } from '../../common/exact-number.js';
import { nameFor } from '../../common/naming.js';
import { isList, isObject, mapValues, ownProperty, type PlainObject } from '../../common/plain-object.js';
import { exactly, setSpelling, spellingOf, withDigits } from '../../common/spelling.js';
import { remember } from '../baseline.js';
import { blankInstance, removeEmptyFields } from '../construction.js';
import { flattened } from '../nested-keys.js';
import { noteLoaded } from '../notifications.js';
import {
  bindingToLend,
  conversionOf,
  missingResource,
  planOf,
  type Attribute,
  type Conversion,
  type Plan,
} from '../plan.js';
import { stateOf, type RecordState, type Tracked } from '../record-state.js';
import type { Scope } from '../scope.js';
import { adopt } from './adopt.js';
import { parseDate } from './dates.js';
import { isNestedClass, itemConversion, itemType } from './declared-type.js';
import { withLinksSealed } from './links.js';
import { withDefault } from './nested-defaults.js';
import { decodeScalar, guarded, unreadable } from './scalars.js';
import { keptKeys } from './unknown-keys.js';

function decodeList(conversion: Conversion, wire: unknown[], scope: Scope): unknown[] {
  const each = itemConversion(conversion, wire);
  const spelling = exactly(wire);
  return wire.map((item, index) => {
    try {
      const value = decodeTyped(each, withDigits(item, spelling[index]), scope);
      // The list may be reordered, so a date takes its spelling along.
      return value instanceof Date && value !== item ? setSpelling(value, item) : value;
    } catch (error) {
      if (error instanceof DecodeError) error.message += `, in item ${index} of ${conversion.label}`;
      throw error;
    }
  });
}

function decodeTyped(conversion: Conversion, exact: unknown, scope: Scope): unknown {
  const wire = rounded(exact);
  if (wire === null || wire === undefined) return wire;
  if (isList(wire)) return decodeList(conversion, wire, scope);
  const type = itemType(conversion.type?.(wire));
  if (!isNestedClass(type)) return decodeScalar(conversion, type, exact);
  if (Symbol.toStringTag in type.prototype) {
    throw new DefinitionError(
      `${conversion.label} can't have the type ${type.name}. Give it decode and encode.`,
    );
  }
  const plan = planOf(type, conversion.naming);
  if (!isObject(wire)) {
    if (conversion.isInferred) return wire;
    throw unreadable(conversion, wire, plan.valueType ? 'an object' : `an object for ${type.name}`);
  }
  if (plan.valueType) return decodeDictionary(plan, wire, scope, conversion);
  return wire instanceof type ? wire : decodeInstance(plan, wire, scope, conversion.label);
}

function decodeDictionary(plan: Plan, wire: PlainObject, scope: Scope, conversion: Conversion): PlainObject {
  const { secret, label } = conversion;
  const values = mapValues(wire, (item, key) =>
    decodeValue(
      // The keys of a secret are secret too.
      { ...conversionOf(plan, key, conversion), ...(secret && { secret, label }) },
      withDigits(item, ownProperty(exactly(wire), key)),
      scope,
    ),
  );
  return setSpelling(values, exactly(wire));
}

function decodeValue(conversion: Conversion, exact: unknown, scope: Scope): unknown {
  const { decode, type } = conversion;
  const wire = rounded(exact);
  if (wire === null || wire === undefined || !(decode ?? type)) return wire;
  try {
    if (decode) return decode(wire);
    if (type?.length === 0 && !isList(wire) && isList(type(wire)))
      throw unreadable(conversion, wire, 'a list');
    return decodeTyped(conversion, exact, scope);
  } catch (error) {
    throw guarded(conversion, error, DecodeError, 'read');
  }
}

/** The fields of a class after class-transformer's rules, given each property's wire key. */
function transformed(
  plan: Plan,
  wire: PlainObject,
  keys: Map<string, string>,
  scope: Scope,
  unwanted: string[] = [],
): PlainObject {
  const { type, naming, transformer } = plan;
  try {
    const given = withLinksSealed(plan, wire, scope);
    const fields = transformer?.toClass(given, keys) ?? {};
    for (const name of unwanted) Reflect.deleteProperty(fields, name);
    for (const name of Object.keys(fields)) {
      const conversion = conversionOf(plan, name, { label: '' });
      const key = keys.get(name) ?? name;
      const source = ownProperty(exactly(wire), key);
      if (ownProperty(given, key) !== ownProperty(wire, key)) {
        const probed = conversion.type ? undefined : transformer?.typeOf(name);
        const declared = conversion.type ?? (() => probed);
        if (!plan.options.reference && !conversion.type && !probed)
          throw new DecodeError(
            `The data for ${type.name}.${name} has a cycle. Give it a resource as its type.`,
          );
        fields[name] = decodeValue({ ...conversion, type: declared }, ownProperty(wire, key), scope);
        continue;
      }
      const rebuild = (nested: Plan, object: PlainObject): object =>
        decodeInstance(nested, object, scope, conversion.label);
      const { value, isConverted } = adopt(fields[name], source, conversion, rebuild);
      fields[name] = isConverted ? value : decodeValue(conversion, withDigits(value, source), scope);
    }
    return fields;
  } catch (error) {
    const secret = plan.attributes.some((attribute) => attribute.secret);
    throw guarded({ label: type.name, naming, secret }, error, DecodeError, 'read');
  }
}

function readAttribute(
  attribute: Attribute,
  wire: PlainObject,
  scope: Scope,
  transformedFields: PlainObject | undefined,
): unknown {
  const { name, readKey, type } = attribute;
  if (attribute.role === 'param')
    return ownProperty(scope.params, name) ?? (attribute.hasOwnKey ? ownProperty(wire, readKey) : undefined);
  if (attribute.writeOnly) return undefined;
  if (transformedFields) return transformedFields[name];
  const value = wire[readKey];
  // Only the prototype can have given these.
  if (typeof value === 'function' || value === Object.prototype) return undefined;
  if (!type && !attribute.decode) return value;
  // Dates are what most time goes into.
  const date =
    typeof value === 'string' &&
    !attribute.decode &&
    type?.length === 0 &&
    type(value) === Date &&
    parseDate(value);
  return (
    date ||
    decodeValue(
      attribute,
      typeof value === 'number' ? withDigits(value, ownProperty(spellingOf(wire), readKey)) : value,
      scope,
    )
  );
}

function transformedAttributes(
  plan: Plan,
  wire: PlainObject,
  scope: Scope,
  unwanted?: string[],
): PlainObject | undefined {
  if (!plan.transformer) return undefined;
  const read = plan.attributes.filter(({ role }) => role !== 'param');
  return transformed(plan, wire, new Map(read.map(({ name, readKey }) => [name, readKey])), scope, unwanted);
}

/**
 * The value of each attribute, by index; `undefined` for those that `wire` doesn't hold. Its nested keys are flat.
 * `unwanted` names attributes whose fields are there only for transforms to see.
 */
export function readAttributes(plan: Plan, wire: PlainObject, scope: Scope, unwanted?: string[]): unknown[] {
  const fields = transformedAttributes(plan, wire, scope, unwanted);
  return plan.attributes.map((attribute) => readAttribute(attribute, wire, scope, fields));
}

/** A class that declares no attributes takes every field, as class-transformer would give it. */
function readUndeclared(plan: Plan, wire: PlainObject, scope: Scope): [string, unknown][] {
  const exposed = new Map(Array.from(plan.transformer?.wireNames ?? [], ([name, key]) => [key, name]));
  const keys = new Map(Object.keys(wire).map((key) => [exposed.get(key) ?? nameFor(key, plan.naming), key]));
  for (const name of keys.keys()) if (name in Object.prototype) keys.delete(name);
  return plan.transformer
    ? Object.entries(transformed(plan, wire, keys, scope))
    : Array.from(keys, ([name, key]) => [name, wire[key]]);
}

function decodeNested(plan: Plan, wire: PlainObject, scope: Scope): object {
  const { attributes } = plan;
  const fields =
    attributes.length > 0
      ? readAttributes(plan, wire, scope).map(
          (value, index) => [attributes[index]?.name ?? '', value] as const,
        )
      : readUndeclared(plan, wire, scope);
  const instance = blankInstance(plan);
  const filled = new Set<string>();
  for (const [name, value] of fields) {
    if (value === undefined && attributes.length > 0 && instance[name] === undefined)
      Reflect.deleteProperty(instance, name);
    // Neither a method nor a getter gives way to a field.
    if (value !== undefined && typeof instance[name] !== 'function' && Reflect.set(instance, name, value))
      filled.add(name);
  }
  let spelling = exactly(wire);
  for (const name of Object.keys(instance)) {
    if (!filled.has(name) && instance[name] !== undefined)
      spelling = withDefault(spelling, name, instance[name]);
  }
  for (const key of keptKeys(plan, wire)) instance[key] = wire[key];
  return setSpelling(instance, spelling);
}

function fillRecord(record: Tracked, state: RecordState, plan: Plan, wire: PlainObject, scope: Scope): void {
  const fields = transformedAttributes(plan, wire, scope);
  const baseline = new Array<unknown>(plan.attributes.length);
  for (const attribute of plan.attributes) {
    const { name } = attribute;
    let value = readAttribute(attribute, wire, scope, fields);
    if (value !== undefined) record[name] = value;
    else if ((value = record[name]) === undefined) Reflect.deleteProperty(record, name);
    baseline[attribute.index] = attribute.role === 'write' ? remember(attribute, value) : undefined;
  }
  removeEmptyFields(record, plan);
  state.baseline = baseline;
  if (plan.hooks.length > 0) noteLoaded(record);
}

export function subtypeOf(plan: Plan, wire: PlainObject): Plan {
  const chosen = plan.options.subtype?.(wire);
  // A subclass inherits the function, whose fallback is the base class.
  if (!chosen || chosen.prototype === plan.type.prototype || plan.type.prototype instanceof chosen)
    return plan;
  const next = planOf(chosen);
  if (!next.isResource) throw missingResource(chosen);
  const refines = next.options.subtype !== plan.options.subtype && chosen.prototype instanceof plan.type;
  return refines ? subtypeOf(next, wire) : next;
}

/**
 * A clean record, or an instance of a nested class. It takes `data` over, so the caller must not change it.
 * `place` names the attribute that holds it, where it is inside another.
 */
export function decodeInstance(declared: Plan, data: PlainObject, outer: Scope, place = ''): object {
  const plan = subtypeOf(declared, data);
  const wire = flattened(plan, data);
  if (plan.valueType)
    return decodeDictionary(plan, wire, outer, { label: 'The result', naming: plan.naming });
  if (!plan.isResource) return decodeNested(plan, wire, outer);
  const { shared, request } = outer;
  const known = shared?.find(data, plan);
  if (known) return known;
  const scope =
    outer.binding || !plan.options.client ? outer : { ...outer, binding: bindingToLend(plan, undefined) };
  const record = blankInstance(plan);
  const state = stateOf(record);
  state.wire = wire;
  state.binding = scope.binding;
  // One response may give a record fewer fields in one place than in another.
  state.source = request && request + place;
  state.loadedAt = scope.sentAt;
  state.isOnServer = true;
  if (shared) shared.fill(data, record, () => fillRecord(record, state, plan, wire, scope));
  else fillRecord(record, state, plan, wire, scope);
  return record;
}
