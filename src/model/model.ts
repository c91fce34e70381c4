import type { Client } from '../client/create-client.js';
import type { CallOptions } from '../client/options.js';
import { describe } from '../common/describe.js';
import { DefinitionError, ParamError } from '../common/errors.js';
import { isObject } from '../common/plain-object.js';
import type { Attributes, Changes, Errors, Writable } from './attribute-types.js';
import { knownValue } from './baseline.js';
import { assignAttribute, changedAttributes, isPersisted, rollBack } from './changes.js';
import { beginRecord, bind, bindingOf } from './construction.js';
import { decodeInstance } from './convert/decode.js';
import { toJson } from './convert/printable.js';
import { notify } from './notifications.js';
import { missingResource, planFor, planOf } from './plan.js';
import { noErrors, stateOf, tracked } from './record-state.js';
import type { Class } from './registry.js';
import { scopeForGiven } from './scope.js';
import { givenWire } from './wire-shape.js';

/* eslint-disable @typescript-eslint/unified-signatures -- `Own | Partial<Own>` would infer as neither does */

/** The base of every resource class: `class Fabric extends Model<Fabric>`. */
export class Model<Self = unknown> {
  /** Takes any declared attribute. The writable ones start as changes; a field's default does not. */
  constructor(attributes?: Attributes<Self>) {
    beginRecord(this, new.target, attributes ?? undefined);
  }

  /** The class, bound to another client. Its records keep that client. */
  static using<Type extends Class>(this: Type, client: Client | (() => Client)): Type {
    return bind(this, client) as Type; // The stand-in inherits every static member.
  }

  /** A clean record from data in the API's shape, such as a webhook's. */
  static fromWire<Instance extends object>(this: Class<Instance>, json: unknown): Instance {
    const plan = planOf(this);
    if (!plan.isResource) throw missingResource(this);
    const wire = givenWire(plan, json, 'fromWire');
    return decodeInstance(plan, wire, scopeForGiven(plan, bindingOf(this), {})) as Instance;
  }

  /** Each changed attribute as `[before, after]`, edits in place included. */
  get changes(): Changes<Self> {
    const record = tracked(this);
    const entries = changedAttributes(record).map((attribute) => [
      attribute.name,
      [knownValue(record, attribute), record[attribute.name]],
    ]);
    return Object.fromEntries(entries) as Changes<Self>; // The names are those that `Self` declares.
  }

  get isDirty(): boolean {
    return changedAttributes(tracked(this)).length > 0;
  }

  /** Why the last attempt was refused, by attribute, with `base` for the rest. */
  get errors(): Errors {
    return stateOf(tracked(this)).errors ?? noErrors;
  }

  /** Whether `errors` is empty. */
  get isValid(): boolean {
    return Object.keys(this.errors).length === 0;
  }

  /** Whether the record came from the server or has a read-only id, and is not destroyed. */
  get isPersisted(): boolean {
    return isPersisted(tracked(this));
  }

  /** Sets writable attributes. Other names, and `undefined` values, are ignored. */
  assign(attributes: Writable<Self>): this;
  /** The same, with a subclass's own attributes. */
  assign<Own>(this: Own, attributes: NoInfer<Writable<Own>>): this;
  /** The same from inside the subclass, where only a mapped type can see through `this`. */
  assign<Own>(this: Partial<Own>, attributes: NoInfer<Writable<Own>>): this;
  assign(attributes: unknown): this {
    const record = tracked(this);
    const { type, writable } = planFor(record);
    if (!isObject(attributes)) {
      throw new ParamError(`${type.name}.assign takes an object of attributes, not ${describe(attributes)}`);
    }
    for (const attribute of writable) {
      const value = attributes[attribute.name];
      if (value !== undefined) assignAttribute(record, attribute, value);
    }
    notify(record);
    return this;
  }

  /** Assigns, then calls `save` with these options. */
  update(attributes: Writable<Self>, options?: CallOptions): Promise<boolean>;
  update<Own>(this: Own, attributes: NoInfer<Writable<Own>>, options?: CallOptions): Promise<boolean>;
  update<Own>(
    this: Partial<Own>,
    attributes: NoInfer<Writable<Own>>,
    options?: CallOptions,
  ): Promise<boolean>;
  async update(attributes: Writable<Self>, options?: CallOptions): Promise<boolean> {
    const { save } = tracked(this);
    if (typeof save !== 'function') {
      throw new DefinitionError(
        `${planFor(this).type.name}.update needs a save endpoint. Declare @Patch(path) save!: Action.`,
      );
    }
    return (await save.call(this.assign(attributes), undefined, options)) as boolean; // `save` is an Action.
  }

  /** Puts back the values that the server last knew, and clears `errors`. */
  rollback(): this {
    rollBack(tracked(this));
    return this;
  }

  /** The attributes under their names in the class, without secrets. Dates and bigints are strings. */
  toJSON(): Record<string, unknown> {
    return toJson(this);
  }
}
