import type { Documented, ObjectShape, Shape } from '../openapi/shape.js';
import type { Walk } from '../paging/find-walk.js';
import type { MethodEntry, TypeEntry } from '../surface/surface.js';
import type { Call } from './call.js';
import type { InputForm } from './input-form.js';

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
  /** On the returned half of such a property: the name of the sending half, and how a value is converted for it. */
  readonly input?: InputForm & { readonly name: string; readonly isResent: boolean };
  /** The request takes an object with any keys, although the response lists them. */
  readonly takesAnyKeys?: boolean;
  /** A creation requires it. */
  readonly isNeeded?: boolean;
  /** The response's schema marks it as read-only. */
  readonly readOnly?: boolean;
  /** Its types are named after all others, so that they take no name from those. */
  readonly isTypedLast?: boolean | undefined;
  /** For a value of the path: the keys under which a response holds it. */
  readonly source?: readonly string[] | undefined;
  /** What the manifest knows it by. Default: `field` and its key. */
  readonly from?: string;
}

export interface Endpoint extends Call {
  readonly name: string;
  readonly role?: MethodEntry['role'];
  readonly isStatic: boolean;
  /** The names that the path's parameters have in the class, by their names in the document. */
  readonly pathNames: ReadonlyMap<string, string>;
  /** An action updates its record; a record result is built as the class itself; the rest is as `response` says. */
  readonly result: 'action' | 'record' | 'other' | 'stream';
  /** The response of an action says only that it worked, whatever its keys. */
  readonly isReceipt?: boolean;
  /** How to get the other pages of a list whose method resolves to one response. */
  walk?: Walk;
  /** Which attributes make up the body. Without it, the caller passes the body. */
  readonly sends?: 'all' | 'changed' | undefined;
  /** The attributes that this body takes under other keys than the resource's other bodies do. */
  readonly keys?: ReadonlyMap<string, string>;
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
  /** A PUT sends the whole record, and erases what it leaves out. */
  readonly isReplacedWhole?: boolean;
  /** The class of this name in the run before. */
  readonly earlier?: TypeEntry | undefined;
  /** Keys under which a response may or may not hold its data. */
  readonly possibleEnvelopes?: readonly string[] | undefined;
}
