/** A schema with `$ref` and `allOf` worked out. Members are read on demand, so shapes may form cycles. */
export type Shape = UnknownShape | ScalarShape | ListShape | ObjectShape | UnionShape;

export type Literal = string | number | boolean;

export interface Documented {
  readonly description?: string | undefined;
  readonly deprecated?: boolean;
}

interface Named extends Documented {
  /** The schema's name in the document; an inline schema has none. */
  readonly name?: string | undefined;
  /** The names of the schemas that an inline one adds to. */
  readonly baseNames?: readonly string[];
}

export interface UnknownShape extends Named {
  readonly kind: 'unknown';
}

export interface ScalarShape extends Named {
  readonly kind: 'string' | 'number' | 'boolean' | 'null' | 'binary';
  readonly format?: string | undefined;
  readonly values?: readonly Literal[] | undefined;
  readonly default?: string | undefined;
  readonly minimum?: string | undefined;
  readonly example?: string | undefined;
}

export interface ListShape extends Named {
  readonly kind: 'list';
  readonly items: () => Shape;
  readonly tuple?: (() => Tuple) | undefined;
  /** The schema has `items` and no type, so it allows a value that is no list. */
  readonly isImplied?: boolean;
}

export interface Tuple {
  readonly elements: readonly Shape[];
  /** How many of the elements are always there. */
  readonly required: number;
  /** What may follow them. */
  readonly rest: Shape | undefined;
}

export interface Property extends Documented {
  readonly key: string;
  readonly shape: Shape;
  readonly required: boolean;
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  /** The schema that it was added from, after which its types are named. */
  readonly declaredIn?: Shape;
}

export interface ObjectShape extends Named {
  readonly kind: 'object';
  readonly properties: () => readonly Property[];
  /** The values under keys that are not declared, where the schema provides for any. */
  readonly others?: (() => Shape) | undefined;
  /** The schema forbids other keys. */
  readonly isClosed?: boolean;
  /** The objects that this one was merged from. */
  readonly origins?: readonly ObjectShape[];
}

export interface Discriminator {
  readonly key: string;
  readonly variants: ReadonlyMap<string, Shape>;
}

export interface UnionShape extends Named {
  readonly kind: 'union';
  readonly variants: readonly Shape[];
  /** `anyOf`: a value may be several variants at once. */
  readonly overlaps?: boolean;
  readonly discriminator?: Discriminator | undefined;
  /** The server returns these variants and never takes them. */
  readonly isReturnedOnly?: boolean;
}

export const unknownShape: Shape = { kind: 'unknown' };
const nullShape: Shape = { kind: 'null' };
export const stringShape: Shape = { kind: 'string' };
export const binaryShape: Shape = { kind: 'binary' };

export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** Every shape other than a union that a value may have. */
export function alternativesOf(shape: Shape): Shape[] {
  const found = new Set([shape]);
  for (const one of found) if (one.kind === 'union') for (const variant of one.variants) found.add(variant);
  return [...found].filter(({ kind }) => kind !== 'union');
}

export const isNullable = (shape: Shape): boolean =>
  alternativesOf(shape).some(({ kind }) => kind === 'null');

export function orNull(shape: Shape): Shape {
  return shape.kind === 'unknown' || isNullable(shape)
    ? shape
    : { kind: 'union', variants: [shape, nullShape] };
}

/** `T` for `T | null`; any other shape as it is. */
export function present(shape: Shape): Shape {
  if (shape.kind !== 'union') return shape;
  const [only, ...rest] = shape.variants.filter(({ kind }) => kind !== 'null');
  return only && rest.length === 0 ? present(only) : shape;
}

export function propertiesOf(shape: Shape | undefined): readonly Property[] {
  const object = shape && present(shape);
  return object?.kind === 'object' ? object.properties() : [];
}

export function propertyOf(shape: Shape | undefined, key: string): Property | undefined {
  return propertiesOf(shape).find((property) => property.key === key);
}

/** The shape at a dotted path. A key may hold dots itself. */
export function shapeAt(shape: Shape | undefined, path: string): Shape | undefined {
  for (const { key, shape: value } of propertiesOf(shape)) {
    const found =
      key === path ? value : path.startsWith(`${key}.`) && shapeAt(value, path.slice(key.length + 1));
    if (found) return found;
  }
  return undefined;
}

/** The shape as a string, number or boolean, if it is just one of those. */
export function scalarOf(shape: Shape): ScalarShape | undefined {
  const one = present(shape);
  return one.kind === 'string' || one.kind === 'number' || one.kind === 'boolean' ? one : undefined;
}

export function itemsOf(shape: Shape): Shape | undefined {
  const list = present(shape);
  return list.kind === 'list' ? list.items() : undefined;
}
