import { propertyOf, scalarOf, type ObjectShape, type Shape, type UnionShape } from '../openapi/shape.js';

/** How the objects of a union are told apart: by the value at `key`, or else by the keys that they have. */
export interface VariantChoice {
  readonly key: string | undefined;
  /** An object without an entry is what a value is when nothing else fits. */
  readonly signs: ReadonlyMap<Shape, readonly string[]>;
}

/** The unions within a shape and the other shapes at their ends, looking through lists. */
export function branchesOf(shape: Shape): { unions: UnionShape[]; leaves: Shape[] } {
  const found = new Set([shape]);
  for (const one of found) {
    const inner = one.kind === 'union' ? one.variants : one.kind === 'list' ? [one.items()] : [];
    for (const part of inner) found.add(part);
  }
  return {
    unions: [...found].filter((one) => one.kind === 'union'),
    leaves: [...found].filter(({ kind }) => kind !== 'union' && kind !== 'list' && kind !== 'null'),
  };
}

export function byDiscriminator({ discriminator }: UnionShape): VariantChoice | undefined {
  if (!discriminator) return undefined;
  const signs = new Map<Shape, string[]>();
  for (const [value, variant] of discriminator.variants) {
    // A variant that is a union itself may choose further by the same property.
    const isChosenFurther = variant.kind === 'union' && variant.discriminator?.key === discriminator.key;
    const further = isChosenFurther ? byDiscriminator(variant)?.signs : undefined;
    for (const [shape, values] of further ?? [[variant, [value]] as const]) {
      signs.set(shape, [...new Set([...(signs.get(shape) ?? []), ...values])]);
    }
  }
  return { key: discriminator.key, signs };
}

/** A property whose listed values differ in every object works as a discriminator. */
function byConstant(objects: readonly ObjectShape[]): VariantChoice | undefined {
  for (const { key } of objects[0]?.properties() ?? []) {
    const lists = objects.map((object) => {
      const property = propertyOf(object, key);
      const scalar = property?.required ? scalarOf(property.shape) : undefined;
      return scalar?.values?.map(String) ?? [];
    });
    const values = lists.flat();
    if (lists.every((list) => list.length > 0) && new Set(values).size === values.length) {
      return { key, signs: new Map(objects.map((object, index) => [object, lists[index] ?? []])) };
    }
  }
  return undefined;
}

function byRequiredKey(objects: readonly ObjectShape[]): VariantChoice | undefined {
  const signs = new Map<Shape, string[]>();
  for (const object of objects) {
    const isOwn = (key: string) => objects.every((other) => other === object || !propertyOf(other, key));
    const isAlwaysThere = object
      .properties()
      .filter((one) => one.required && !one.readOnly && !one.writeOnly);
    const sign = isAlwaysThere.find(({ key }) => isOwn(key));
    if (sign) signs.set(object, [sign.key]);
  }
  return signs.size >= objects.length - 1 ? { key: undefined, signs } : undefined;
}

/** A way to tell the objects apart that never takes one for another, if there is any. */
export function variantChoice(
  unions: readonly UnionShape[],
  objects: readonly ObjectShape[],
): VariantChoice | undefined {
  const leavesOneAtMost = (choice: VariantChoice | undefined) =>
    choice && objects.filter((object) => !choice.signs.has(object)).length <= 1;
  const mayOverlap = unions.some(
    ({ overlaps, variants }) =>
      overlaps && variants.filter(({ kind }) => kind === 'object' || kind === 'union').length > 1,
  );
  return (
    unions.map(byDiscriminator).find(leavesOneAtMost) ??
    byConstant(objects) ??
    (mayOverlap ? undefined : byRequiredKey(objects))
  );
}
