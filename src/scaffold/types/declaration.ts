import type { Doc } from '../code/doc-comment.js';
import type { Shape } from '../openapi/shape.js';

/** What Kyrie turns a wire value into. */
export interface Conversion {
  /** A class, or a function that chooses one. */
  readonly target: Declaration | 'Date';
  readonly isList?: boolean;
  readonly isDateOnly?: boolean;
  /** Some values are scalars, which stay as they are. */
  readonly skipsScalars?: boolean;
}

/** A type as it is written at one place. */
export interface TypeRef {
  /** The members of its union. */
  readonly members: readonly string[];
  readonly uses: readonly Declaration[];
  readonly conversion?: Conversion | undefined;
}

export interface Field extends Doc {
  readonly name: string;
  readonly key: string;
  readonly type: TypeRef;
  readonly required: boolean;
  readonly isReadOnly?: boolean | undefined;
  readonly isSecret?: boolean | undefined;
  /** A request has to hold it. */
  readonly isNeeded?: boolean | undefined;
  /** What the manifest knows it by. Default: `field` and its key. */
  readonly from?: string | undefined;
}

/** A name that generated code can refer to. */
export interface Declaration {
  readonly name: string;
  /** In the output folder, without an extension. */
  readonly file: string;
  readonly kind: 'resource' | 'class' | 'interface' | 'alias' | 'chooser';
}

export interface Structure extends Declaration, Doc {
  readonly kind: 'class' | 'interface';
  fields: readonly Field[];
  others?: TypeRef | undefined;
  /** The schema's `additionalProperties`, which keeps the object from being a class. */
  readonly otherKeys?: (() => Shape) | undefined;
  /** It holds the parameters of a method. */
  readonly isParams?: boolean;
  /** Some request holds it. */
  readonly isSent?: boolean;
  /** Its schema forbids other keys. */
  readonly isClosed?: boolean | undefined;
  /** Its instances hold the keys that it doesn't declare, too. */
  keepsUnknown?: boolean;
}

export interface Alias extends Declaration, Doc {
  readonly kind: 'alias';
  type: TypeRef;
}

/** The names of a property on the wire and in a class. A chooser is asked about values in both forms. */
export type Spellings = readonly string[];

/** A function that picks the class for a value: by one property's value, or by which properties it has. */
export interface Chooser extends Declaration {
  readonly kind: 'chooser';
  readonly discriminator: Spellings | undefined;
  /** `when` holds the discriminator's values, or else the spellings of a telling property. */
  readonly cases: readonly { readonly when: readonly string[]; readonly target: Declaration | undefined }[];
  readonly fallback: Declaration | undefined;
}

export type TypeDeclaration = Structure | Alias | Chooser;

/** A value that is read, one that is both read and sent, one that is only sent, or JSON as it is. */
export type Use = 'read' | 'both' | 'sent' | 'json';
