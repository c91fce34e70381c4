import { literal } from '../code/literals.js';
import { propertyOf, scalarOf, type ObjectShape, type Shape, type UnionShape } from '../openapi/shape.js';
import type { Structure } from './declaration.js';
import { plainType, unionOf } from './type-refs.js';
import { byDiscriminator } from './variant-choice.js';

/** Gives each variant's discriminator its own values as a type, so that a test of it narrows the union. */
export function narrowDiscriminators(
  unions: Iterable<UnionShape>,
  structures: readonly [ObjectShape, Structure][],
): void {
  const known = new Map<Shape, { key: string | undefined; values: readonly string[] }>();
  for (const { key, signs } of [...unions].flatMap((union) => byDiscriminator(union) ?? [])) {
    for (const [variant, values] of signs) {
      const earlier = known.get(variant) ?? { key, values: [] };
      if (earlier.key === key) known.set(variant, { key, values: [...earlier.values, ...values] });
    }
  }
  for (const [shape, structure] of structures) {
    const { key, values = [] } = known.get(shape) ?? {};
    const property = key === undefined ? undefined : propertyOf(shape, key);
    const scalar = property && scalarOf(property.shape);
    const allowsAll = values.every((value) => scalar?.values?.includes(value) ?? true);
    if (scalar?.kind !== 'string' || !allowsAll) continue;
    const type = unionOf([plainType(...values.map(literal))]);
    structure.fields = structure.fields.map((field) => (field.key === key ? { ...field, type } : field));
  }
}
