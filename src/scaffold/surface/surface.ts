import type { NamingEntries } from '../config/config.js';

// What callers can name in an SDK, and what each name stands for. The manifest stores it, so that the next run can
// give the same names and tell what would break. docs/regenerating.md describes the format.

/** An attribute, a property or a parameter. */
export interface FieldEntry {
  readonly name: string;
  /** Its place and key in the document, such as `field post_code`, `query limit`, or `path 0` for the first. */
  readonly from: string;
  /** The members of its type. */
  readonly type?: readonly string[] | undefined;
  /** A value that is read may lack it. */
  readonly optional?: true | undefined;
  /** A caller has to give it. */
  readonly required?: true | undefined;
  /** A caller can't set it. */
  readonly readonly?: true | undefined;
}

export const roles = ['find', 'all', 'create', 'save', 'replace', 'destroy'] as const;

/** What an operation does for a resource. */
export type Role = (typeof roles)[number];

export interface MethodEntry {
  readonly name: string;
  readonly static?: true | undefined;
  /** `GET /fabrics/{id}` */
  readonly operation: string;
  /** `stream` marks the second method of an operation, which reads its stream. */
  readonly role?: Role | 'reload' | 'stream' | undefined;
  readonly unwrap?: string | undefined;
  /** Its type without the parameters, such as `Many<Fabric>`. */
  readonly returns: string;
  /** The type of the items that a walk gives, where `returns` is a promise too. */
  readonly items?: string | undefined;
  readonly params?: readonly FieldEntry[] | undefined;
}

export interface TypeEntry {
  readonly name: string;
  /** A `group` is a class that has only static methods. */
  readonly kind: 'resource' | 'group' | 'subclass' | 'class' | 'interface' | 'alias' | 'chooser';
  /** The schema or place that it is named after. Empty where that is unknown. */
  readonly from: string;
  /** Tells apart the types that come from one schema. */
  readonly form?: string | undefined;
  /** Its place could share another type, and keeps this one for its name's sake. */
  readonly apart?: true | undefined;
  readonly type?: readonly string[] | undefined;
  readonly fields?: readonly FieldEntry[] | undefined;
  readonly methods?: readonly MethodEntry[] | undefined;
}

export interface Surface {
  /** The config's entries as they were, since a changed entry overrules what is remembered. */
  readonly config: NamingEntries;
  /** The name that each schema lends to its types. */
  readonly schemas: readonly { readonly schema: string; readonly name: string }[];
  readonly types: readonly TypeEntry[];
}

export const emptySurface: Surface = { config: {}, schemas: [], types: [] };

/** Each name by where it came from. */
export const namesByOrigin = (fields: readonly FieldEntry[] = []): Map<string, string> =>
  new Map(fields.map(({ from, name }) => [from, name]));

export const methodNamed = (
  type: TypeEntry | undefined,
  name: string,
  isStatic: boolean | undefined,
): MethodEntry | undefined => type?.methods?.find((one) => one.name === name && !one.static === !isStatic);
