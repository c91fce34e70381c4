import type { KeyStyle } from '../common/naming.js';
import { Registry, type Class } from './registry.js';

/** What a wire value can be converted to. */
export type ValueType = Class | BigIntConstructor;

// The functions are methods, so that a user may annotate their parameters with the type that they expect.

export interface TypeOptions {
  /** `Date`, `BigInt`, `String`, `Number`, a class, or `[Class]` for a list. It is given the wire value. */
  type?(this: void, wire: unknown): ValueType | readonly [ValueType] | undefined;
  /** Sends a date as `2030-01-15`. Default: only where the server sent it so. */
  dateOnly?: boolean | undefined;
  /** Never in logs, errors, `toJSON` or inspection. */
  secret?: boolean | undefined;
}

export interface AttributeOptions extends TypeOptions {
  /** The name on the wire. Default: the attribute's name, spelt by the resource's `keys`. */
  key?: string | { read?: string; write?: string } | undefined;
  /** Makes the attribute's value from the wire's. `null` and absent values bypass it. */
  decode?(this: void, wire: unknown): unknown;
  /** Makes the wire's value from the attribute's. `null` and absent values bypass it. */
  encode?(this: void, value: unknown): unknown;
  /** `'create'`: sent only when creating. */
  on?: 'create' | undefined;
}

/** The options of `@Resource` that say how a record is made. */
export interface ModelOptions {
  /** The identifying attribute, or `false` for a resource without one. Default: `'id'`. */
  id?: string | false | undefined;
  /** How attribute and parameter names are spelt on the wire. Default: as they are. */
  keys?: KeyStyle | undefined;
  /** `'keep'` sends undeclared fields back with an `'all'` payload. Default: `'drop'`. */
  unknown?: 'drop' | 'keep' | undefined;
  /** Picks the subclass for a wire object. */
  subtype?(this: void, wire: Record<string, unknown>): Class | undefined;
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
  /** The resource endpoints, which class fields would hide. */
  readonly methodNames: readonly string[];
}

export const attributeDeclarations: Registry<AttributeDeclaration> = new Registry();
export const resourceDeclarations: Registry<ResourceDeclaration> = new Registry();
