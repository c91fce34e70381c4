import { DecodeError, DefinitionError } from '../../common/errors.js';
import { nameFor } from '../../common/naming.js';
import { isList, isObject, own, type PlainObject } from '../../common/plain-object.js';
import { remember } from '../baseline.js';
import { blankInstance, removeEmptyFields } from '../construction.js';
import { bindingToLend, missingResource, planOf, type Conversion, type Plan } from '../plan.js';
import { stateOf, type Binding } from '../record-state.js';
import { adopt } from './adopt.js';
import { isNestedClass, itemConversion, itemType } from './declared-type.js';
import { decodeScalar, guarded, unreadable } from './scalars.js';

/** What a record takes over from the call that loads it, and hands on to the records inside it. */
export interface Scope {
  readonly binding: Binding | undefined;
  /** Values for `@Param` attributes. */
  readonly params: PlainObject;
}

export function scopeFor(plan: Plan, binding: Binding | undefined, params: PlainObject): Scope {
  return { binding: bindingToLend(plan, binding), params };
}

function decodeTyped(conversion: Conversion, wire: unknown, scope: Scope): unknown {
  if (wire === null || wire === undefined) return wire;
  if (isList(wire)) {
    const each = itemConversion(conversion, wire);
    return wire.map((item) => decodeTyped(each, item, scope));
  }
  const type = itemType(conversion.type?.(wire));
  if (!isNestedClass(type)) return decodeScalar(conversion, type, wire);
  if (Symbol.toStringTag in type.prototype) {
    throw new DefinitionError(
      `${conversion.label} can't have the type ${type.name}. Give it decode and encode.`,
    );
  }
  if (isObject(wire))
    return wire instanceof type ? wire : decodeInstance(planOf(type, conversion.naming), wire, scope);
  if (conversion.isInferred) return wire;
  throw unreadable(conversion, wire, `an object for ${type.name}`);
}

function decodeValue(conversion: Conversion, wire: unknown, scope: Scope): unknown {
  const { decode, type } = conversion;
  if (wire === null || wire === undefined || !(decode ?? type)) return wire;
  try {
    if (decode) return decode(wire);
    if (type?.length === 0 && !isList(wire) && isList(type(wire)))
      throw unreadable(conversion, wire, 'a list');
    return decodeTyped(conversion, wire, scope);
  } catch (error) {
    throw guarded(conversion, error, DecodeError, 'read');
  }
}

/** The fields of a class after class-transformer's rules, given each property's wire key. */
function transformed(plan: Plan, wire: PlainObject, keys: Map<string, string>, scope: Scope): PlainObject {
  const { type, naming, byName, transformer } = plan;
  try {
    const fields = transformer?.toClass(wire, keys) ?? {};
    for (const name of Object.keys(fields)) {
      const conversion = byName.get(name) ?? { label: `${type.name}.${name}`, naming };
      const source = own(wire, keys.get(name) ?? name);
      const rebuild = (nested: Plan, object: PlainObject): object => decodeInstance(nested, object, scope);
      const { value, isConverted } = adopt(fields[name], source, conversion, rebuild);
      fields[name] = isConverted ? value : decodeValue(conversion, value, scope);
    }
    return fields;
  } catch (error) {
    const secret = plan.attributes.some((attribute) => attribute.secret);
    throw guarded({ label: type.name, naming, secret }, error, DecodeError, 'read');
  }
}

/** The value of each attribute, by index; `undefined` for those that `wire` doesn't hold. */
export function readAttributes(plan: Plan, wire: PlainObject, scope: Scope): unknown[] {
  const { attributes } = plan;
  const fields =
    plan.transformer &&
    transformed(
      plan,
      wire,
      new Map(attributes.filter(({ role }) => role !== 'param').map(({ name, readKey }) => [name, readKey])),
      scope,
    );
  return attributes.map((attribute) => {
    if (attribute.role === 'param') return own(scope.params, attribute.name);
    if (fields) return fields[attribute.name];
    const value = wire[attribute.readKey];
    // Only the prototype can have given these.
    if (typeof value === 'function' || value === Object.prototype) return undefined;
    return decodeValue(attribute, value, scope);
  });
}

/** A class that declares no attributes takes every field, as class-transformer would give it. */
function decodeUndeclared(plan: Plan, wire: PlainObject, scope: Scope): object {
  const exposed = new Map(Array.from(plan.transformer?.wireNames ?? [], ([name, key]) => [key, name]));
  const keys = new Map(Object.keys(wire).map((key) => [exposed.get(key) ?? nameFor(key, plan.naming), key]));
  for (const name of keys.keys()) if (name in Object.prototype) keys.delete(name);
  const fields = plan.transformer && transformed(plan, wire, keys, scope);
  const instance = blankInstance(plan);
  for (const name of fields ? Object.keys(fields) : keys.keys()) {
    const value = fields ? fields[name] : wire[keys.get(name) ?? name];
    // Neither a method nor a getter gives way to a field.
    if (value !== undefined && typeof instance[name] !== 'function') Reflect.set(instance, name, value);
  }
  return instance;
}

function subtypeOf(plan: Plan, wire: PlainObject): Plan {
  const chosen = plan.options.subtype?.(wire);
  // A subclass inherits the function, whose fallback is the base class.
  if (!chosen || chosen.prototype === plan.type.prototype || plan.type.prototype instanceof chosen)
    return plan;
  const next = planOf(chosen);
  if (!next.isResource) throw missingResource(chosen);
  const refines = next.options.subtype !== plan.options.subtype && chosen.prototype instanceof plan.type;
  return refines ? subtypeOf(next, wire) : next;
}

/** A clean record, or an instance of a nested class. It takes `wire` over, so the caller must not change it. */
export function decodeInstance(declared: Plan, wire: PlainObject, outer: Scope): object {
  const plan = subtypeOf(declared, wire);
  if (!plan.isResource && plan.attributes.length === 0) return decodeUndeclared(plan, wire, outer);
  const scope = outer.binding ? outer : scopeFor(plan, undefined, outer.params);
  const values = readAttributes(plan, wire, scope);
  const instance = blankInstance(plan);
  for (const attribute of plan.attributes) {
    const { name, index } = attribute;
    let value = values[index];
    if (value !== undefined) instance[name] = value;
    else if ((value = instance[name]) === undefined) Reflect.deleteProperty(instance, name);
    values[index] = plan.isResource && attribute.role === 'write' ? remember(attribute, value) : undefined;
  }
  if (!plan.isResource) return instance;
  removeEmptyFields(instance, plan);
  const state = stateOf(instance);
  state.baseline = values;
  state.wire = wire;
  state.binding = scope.binding;
  state.isOnServer = true;
  return instance;
}
