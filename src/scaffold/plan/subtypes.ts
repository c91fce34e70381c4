import type { TypeNames } from '../names/type-names.js';
import { present, propertiesOf, scalarOf, type Shape } from '../openapi/shape.js';
import type { ClassPlan, Subtype } from './class-plan.js';
import type { Resource } from './resource.js';

/** A subclass for each variant that the resource's discriminator names. `taken` holds the records of all resources. */
export function subtypesOf(
  { plan, family }: Resource,
  taken: ReadonlySet<Shape>,
  names: TypeNames,
): ClassPlan['subtypes'] {
  const union = present(family.shape);
  if (!plan.record || union.kind !== 'union' || !union.discriminator) return undefined;
  const { key, variants } = union.discriminator;
  const attribute = plan.attributes.find((one) => one.key === key && one.decorator !== 'Param');
  const scalar = attribute && scalarOf(attribute.shape);
  if (!attribute || scalar?.kind !== 'string') return undefined;

  const valuesByVariant = new Map<Shape, string[]>();
  for (const [value, variant] of variants) {
    const isBase = variant.name === `${union.name ?? ''} base`;
    if (isBase || taken.has(variant) || scalar.values?.includes(value) === false) continue;
    valuesByVariant.set(variant, [...(valuesByVariant.get(variant) ?? []), value]);
  }
  const nameOf = (variant: Shape, words: string) => {
    if (variant.name === undefined)
      return names.nameFor({ from: words, form: 'subclass' }, () => names.claimJoined(words));
    names.ownNameOf(variant);
    return names.nameFor({ from: `schema ${variant.name}`, form: 'subclass' }, () =>
      names.claimFor(variant, plan.name),
    );
  };
  const classes = [...valuesByVariant].map(([variant, values]): Subtype => {
    const promised = propertiesOf(variant).filter((one) => one.required && !one.writeOnly);
    return {
      name: nameOf(variant, `${values[0] ?? ''} ${plan.name}`),
      description: variant.description,
      deprecated: variant.deprecated ?? false,
      values,
      requiredKeys: promised.map((one) => one.key),
    };
  });
  return classes.length > 0 ? { attribute: attribute.name, classes } : undefined;
}
