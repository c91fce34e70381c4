import { describe } from '../common/describe.js';
import { DefinitionError, ParamError } from '../common/errors.js';
import { isObject, type PlainObject } from '../common/plain-object.js';
import { remember } from './baseline.js';
import { assignAttribute } from './changes.js';
import { missingResource, planFor, planOf, type Plan } from './plan.js';
import { attachState, RecordState, stateOf, tracked, type Binding, type Tracked } from './record-state.js';
import { replacements, type Class } from './registry.js';

const bindingKey = Symbol('kyrie.binding');

/** The class that is being made from wire data. A user's constructor may not pass an argument on. */
let awaited: Class | undefined;

export const bindingOf = (type: Class): Binding | undefined =>
  Reflect.get(type, bindingKey) as Binding | undefined; // Only `bind` writes this key.

/** A stand-in for a class. It shares the prototype, so `instanceof` holds both ways. */
export function bind(given: Class, client: unknown): Class {
  const type = replacements.get(given) ?? given;
  function Bound(...args: unknown[]): unknown {
    return Reflect.construct(type, args, new.target);
  }
  const binding: Binding = { client, declared: planOf(type).options.client };
  Object.defineProperties(Bound, {
    name: { value: type.name },
    prototype: { value: type.prototype },
    [bindingKey]: { value: binding },
  });
  return Object.setPrototypeOf(Bound, type) as Class;
}

/** The part of construction that runs before the subclasses' fields are set. */
export function beginRecord(record: object, type: Class, attributes: unknown = {}): void {
  if (type === awaited) {
    awaited = undefined;
    attachState(record, new RecordState(undefined, undefined));
    return;
  }
  const plan = planOf(type);
  if (!plan.isResource) throw missingResource(type);
  // Nothing would run after the written class's fields, to finish the record.
  if (replacements.has(type)) {
    throw new DefinitionError(
      `With this compiler, new ${plan.type.name}() inside its own class skips @Resource. Write new this() in a ` +
        `static method, and new (this.constructor as typeof ${plan.type.name})() in any other.`,
    );
  }
  if (!isObject(attributes)) {
    throw new ParamError(`new ${type.name}() takes an object of attributes, not ${describe(attributes)}`);
  }
  attachState(record, new RecordState(bindingOf(type), attributes));
}

/** Class fields leave `undefined` properties, which would hide the methods on the prototype. */
export function removeEmptyFields(instance: PlainObject, plan: Plan): void {
  // Every instance of a class has the same fields.
  plan.emptyFields ??= plan.methodNames.filter((name) => Object.hasOwn(instance, name));
  for (const name of plan.emptyFields) {
    if (instance[name] === undefined) Reflect.deleteProperty(instance, name);
  }
}

/** The part that runs after them, so that what was given wins over their defaults. */
export function finishRecord(instance: object): void {
  const record = tracked(instance);
  const state = stateOf(record);
  const { pending } = state;
  if (!pending) return;
  state.pending = undefined;
  const plan = planFor(record);
  for (const attribute of plan.attributes) {
    const initial = record[attribute.name];
    const value: unknown = Reflect.get(pending, attribute.name);
    state.baseline.push(attribute.role === 'write' ? remember(attribute, initial) : undefined);
    if (value !== undefined) assignAttribute(record, attribute, value);
    else if (initial === undefined) Reflect.deleteProperty(record, attribute.name);
  }
  removeEmptyFields(record, plan);
}

/** An instance with only its defaults, for the caller to fill and finish. */
export function blankInstance(plan: Plan): Tracked {
  awaited = plan.isResource ? plan.type : undefined;
  try {
    return new (plan.type as new () => Tracked)(); // `Class` admits abstract classes.
  } finally {
    awaited = undefined;
  }
}
