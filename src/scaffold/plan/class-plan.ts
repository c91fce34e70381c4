import type { Operation } from '../openapi/api.js';
import type { Documented, ObjectShape, Shape } from '../openapi/shape.js';
import type { Paginator } from './pagination.js';

export interface Attribute extends Documented {
  readonly name: string;
  readonly key: string;
  readonly shape: Shape;
  readonly decorator: 'Read' | 'Write' | 'Param';
  readonly required: boolean;
  /** The key that it is sent under, if the bodies were consulted for one. */
  readonly writeKey?: string;
  readonly isCreateOnly?: boolean;
  /** The sending half of a property that the server takes in one form and returns in another. */
  readonly isSendOnly?: boolean;
}

/** The data of a response, and the path to it in an envelope. */
export interface Payload {
  readonly shape: Shape;
  readonly unwrap?: string | undefined;
  readonly paginator?: Paginator | undefined;
}

export interface Endpoint {
  readonly operation: Operation;
  readonly name: string;
  readonly isStatic: boolean;
  /** The names that the path's parameters have in the class, by their names in the document. */
  readonly pathNames: ReadonlyMap<string, string>;
  /** An action updates its record; a record result is built as the class itself; the rest is as `response` says. */
  readonly result: 'action' | 'record' | 'other';
  readonly response: Payload | undefined;
  /** Which attributes make up the body. Without it, the caller passes the body. */
  readonly sends?: 'all' | 'changed' | undefined;
  readonly wrap?: string | undefined;
}

/** One variant of a resource. The resource has the attributes of all, so a variant only narrows them. */
export interface Subtype extends Documented {
  readonly name: string;
  /** The discriminator's values for it. */
  readonly values: readonly string[];
  readonly requiredKeys: readonly string[];
}

export interface ClassPlan extends Documented {
  readonly name: string;
  readonly id: string | false;
  readonly attributes: readonly Attribute[];
  readonly endpoints: Endpoint[];
  /** The schema that this class stands for wherever the document uses it. */
  readonly record?: ObjectShape | undefined;
  /** The attribute that tells the variants apart, and a class for each. */
  readonly subtypes?: { readonly attribute: string; readonly classes: readonly Subtype[] } | undefined;
  readonly keepsUnknown?: boolean;
  /** Keys under which a response may or may not hold its data. */
  readonly possibleEnvelopes?: readonly string[] | undefined;
}
