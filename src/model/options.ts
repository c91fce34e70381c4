import type { KeyStyle } from '../common/naming.js';
import { Registry, type Class } from './registry.js';

/** What a wire value can be converted to. */
export type ValueType = Class | BigIntConstructor;

/** A name on the wire, or the steps to a nested place, as in `['metadata', 'name']`. */
export type WireKey = string | readonly string[];

// The functions are methods, so that a user may annotate their parameters with the type that they expect.

export interface TypeOptions {
  /** `Date`, `BigInt`, `String`, `Number`, a class, `[Class]` for a list, or `dictionaryOf(Class)`. It is given the wire value. */
  type?(this: void, wire: unknown): ValueType | readonly [ValueType] | undefined;
  /** Sends a date as `2030-01-15`. Default: only where the server sent it so. */
  dateOnly?: boolean | undefined;
  /** Never in logs, errors, `toJSON` or inspection. */
  secret?: boolean | undefined;
}

/** Links two attributes that are sent under one key. `sendAs` makes it. */
export interface InputLink {
  /** The other attribute. */
  readonly name: string;
  /** For Kyrie's own use. The link writes the key, so that a bundle without links has none of that code. */
  write(writing: object): void;
}

export interface AttributeOptions extends TypeOptions {
  /** The name on the wire, or the steps to a nested place. Default: the attribute's name, spelt by the resource's `keys`. */
  key?: WireKey | { read?: WireKey; write?: WireKey } | undefined;
  /** Makes the attribute's value from the wire's. `null` and absent values bypass it. */
  decode?(this: void, wire: unknown): unknown;
  /** Makes the wire's value from the attribute's. `null` and absent values bypass it. */
  encode?(this: void, value: unknown): unknown;
  /** `'create'`: sent only when creating. */
  on?: 'create' | undefined;
  /** The server never returns it, as with a password or an upload. It is sent when set, and is `undefined` once saved. */
  writeOnly?: boolean | undefined;
  /** For a field that the server takes in another form than it returns: `sendAs('ownerInput', …)`. */
  input?: InputLink | undefined;
}

/** Functions of the record. All but `afterLoad` may be async, and what one throws is thrown by the call. */
export interface Hooks {
  /** Runs before validation. Its edits are sent. */
  beforeSave?(this: void, record: object): unknown;
  /** Runs once the server has taken the write, and its answer is merged. */
  afterSave?(this: void, record: object): unknown;
  beforeDestroy?(this: void, record: object): unknown;
  afterDestroy?(this: void, record: object): unknown;
  /** Runs after the record is loaded, reloaded or given data by `mergeWire`. It is not awaited. */
  afterLoad?(this: void, record: object): void;
}

/** The options of `@Resource` that say how a record is made. */
export interface ModelOptions {
  /** The identifying attribute, a list of several, or `false` for a resource without one. Default: `'id'`. */
  id?: string | readonly string[] | false | undefined;
  /** How attribute and parameter names are spelt on the wire. Default: as they are. */
  keys?: KeyStyle | undefined;
  /** `'keep'` sends undeclared fields back with an `'all'` payload. Default: `'drop'`. */
  unknown?: 'drop' | 'keep' | undefined;
  /** Picks the subclass for a wire object. */
  subtype?(this: void, wire: Record<string, unknown>): Class | undefined;
  /**
   * Makes what is sent for a record of this class that another holds, from its id. Its edits are then its own to save.
   * Default: the record is embedded, and saved with its owner.
   */
  reference?(this: void, id: unknown): unknown;
  /** Functions that run around saves, deletions and loads. Those of a base class run first. */
  hooks?: Hooks | undefined;
}

export interface AttributeDeclaration {
  readonly name: string;
  readonly role: 'read' | 'write' | 'param';
  readonly options: AttributeOptions;
  /** The field's `design:type`, where the compiler emits one. */
  readonly designType: unknown;
}

export interface ResourceDeclaration {
  /** With those inherited. The client is opaque here, as a model sends nothing. */
  readonly options: ModelOptions & { client?: unknown };
  /** The hooks of its base classes, and then its own. */
  readonly hooks: readonly Hooks[];
  /** The resource endpoints, which class fields would hide. */
  readonly methodNames: readonly string[];
  /** The parameters in the paths of those endpoints. */
  readonly pathNames: readonly string[];
}

export const attributeDeclarations: Registry<AttributeDeclaration> = new Registry();
export const resourceDeclarations: Registry<ResourceDeclaration> = new Registry();

/** The names of the attributes that identify a record. */
export const idNamesOf = ({ id = 'id' }: ModelOptions): readonly string[] =>
  id === false ? [] : [id].flat();
