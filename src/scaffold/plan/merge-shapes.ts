import {
  alternativesOf,
  isNullable,
  lazy,
  orNull,
  present,
  propertiesOf,
  scalarOf,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';

/** Shapes may form cycles; below this depth the first of several objects stands for all. */
const deepest = 3;

const outlineOf = (shape: Shape) =>
  propertiesOf(shape)
    .map(({ key }) => key)
    .sort()
    .join();

/** One shape for a value that has any of `shapes`. */
export function mergeShapes(shapes: readonly Shape[], depth = 0): Shape {
  const distinct = [...new Set(shapes.map(present))].filter(
    ({ kind }) => kind !== 'unknown' && kind !== 'null',
  );
  const [first, second] = distinct;
  if (!first) return shapes.find(({ kind }) => kind === 'unknown') ?? { kind: 'null' };
  const merged = second ? mergeDistinct(first, distinct, depth) : first;
  return shapes.some(isNullable) ? orNull(merged) : merged;
}

function mergeDistinct(first: Shape, shapes: Shape[], depth: number): Shape {
  const scalar = scalarOf(first);
  if (scalar && shapes.every(({ kind }) => kind === first.kind)) {
    const lists = shapes.map((shape) => scalarOf(shape)?.values);
    const values = lists.every(Boolean) ? [...new Set(lists.flatMap((list) => list ?? []))] : undefined;
    return values?.length === scalar.values?.length ? first : { ...scalar, name: undefined, values };
  }
  if (depth > deepest) return first;
  if (shapes.every((shape) => shape.kind === 'list')) {
    return {
      kind: 'list',
      items: lazy(() =>
        mergeShapes(
          shapes.map(({ items }) => items()),
          depth + 1,
        ),
      ),
    };
  }
  if (shapes.every((shape) => shape.kind === 'object')) {
    return shapes.every((shape) => outlineOf(shape) === outlineOf(first))
      ? first
      : mergeObjects(shapes, depth + 1);
  }
  const variants = new Map(
    shapes
      .flatMap(alternativesOf)
      .toReversed()
      .map((one) => [one.kind + outlineOf(one), one]),
  );
  return { kind: 'union', variants: [...variants.values()].reverse() };
}

/** An object with the properties of all, required where all require them. */
export function mergeObjects(objects: readonly ObjectShape[], depth = 0): ObjectShape {
  const properties = lazy(() => {
    const byKey = new Map<string, [Property, ...Property[]]>();
    for (const property of objects.flatMap((object) => object.properties())) {
      const earlier = byKey.get(property.key);
      if (earlier) earlier.push(property);
      else byKey.set(property.key, [property]);
    }
    return [...byKey.values()].map((same) => ({
      ...same[0],
      shape:
        same.length === 1
          ? same[0].shape
          : mergeShapes(
              same.map(({ shape }) => shape),
              depth,
            ),
      required: same.length === objects.length && same.every(({ required }) => required),
    }));
  });
  return { kind: 'object', properties, others: objects.find(({ others }) => others)?.others };
}

const records = new WeakMap<Shape, ObjectShape>();

/** The shape as one object with properties: itself, or the merger of its variants. */
export function recordOf(shape: Shape | undefined): ObjectShape | undefined {
  const whole = shape && present(shape);
  if (!whole) return undefined;
  const variants = alternativesOf(whole).filter(({ kind }) => kind !== 'null');
  if (
    !variants.every((one) => one.kind === 'object') ||
    variants.every((one) => one.properties().length === 0)
  )
    return undefined;
  if (whole.kind === 'object') return whole;
  if (!records.has(whole)) records.set(whole, { ...mergeObjects(variants), description: whole.description });
  return records.get(whole);
}
