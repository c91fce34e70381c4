import { memberName } from '../names/words.js';
import {
  propertyOf,
  alternativesOf,
  isNullable,
  lazy,
  orNull,
  present,
  scalarOf,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';
import { identityOf } from './shape-identity.js';

/** Shapes may form cycles, so they are compared to this depth only. */
const deepest = 4;

function isSame(a: Shape, b: Shape, depth = 0): boolean {
  if (a === b || depth > deepest) return true;
  const allSame = (left: readonly Shape[], right: readonly Shape[]) =>
    left.length === right.length && left.every((one, index) => isSame(one, right[index] ?? one, depth + 1));
  if (a.kind === 'union' && b.kind === 'union') return allSame(a.variants, b.variants);
  if (a.kind === 'list' && b.kind === 'list') return isSame(a.items(), b.items(), depth + 1);
  if (a.kind !== 'object' || b.kind !== 'object') {
    return a.kind === b.kind && scalarOf(a)?.values?.join() === scalarOf(b)?.values?.join();
  }
  const others = new Map(b.properties().map((property) => [property.key, property]));
  const hasTwin = ({ key, required, shape }: Property) => {
    const twin = others.get(key);
    return twin?.required === required && isSame(present(shape), present(twin.shape), depth + 1);
  };
  return a.properties().length === others.size && a.properties().every(hasTwin);
}

/** One shape for a value that has any of `shapes`. */
export function mergeShapes(shapes: readonly Shape[]): Shape {
  const described = shapes.map(present).filter(({ kind }) => kind !== 'unknown' && kind !== 'null');
  const [first] = described;
  if (!first) return shapes.find(({ kind }) => kind === 'unknown') ?? { kind: 'null' };
  const isUniform = described.every((shape) => isSame(first, shape));
  const merged = isUniform ? first : mergeDistinct([...new Set(described.flatMap(alternativesOf))]);
  return shapes.some(isNullable) ? orNull(merged) : merged;
}

function mergeDistinct(shapes: readonly Shape[]): Shape {
  const kinds = new Set(shapes.map(({ kind }) => kind).filter((kind) => kind !== 'null'));
  const variants = [...kinds].flatMap((kind) => mergeAlike(shapes.filter((shape) => shape.kind === kind)));
  return present({ kind: 'union', variants });
}

const mergedLists = new WeakMap<Shape, Map<string, Shape>>();
const mergedObjects = new WeakMap<Shape, Map<string, ObjectShape>>();

/** Merging the same shapes again gives the same shape, so that the merger of a cycle is a cycle too. */
function once<T>(cache: WeakMap<Shape, Map<string, T>>, shapes: readonly Shape[], merge: () => T): T {
  const [first] = shapes;
  if (!first) return merge();
  const [known, identity] = [cache.get(first) ?? new Map<string, T>(), identityOf(shapes)];
  const merged = known.get(identity) ?? merge();
  cache.set(first, known.set(identity, merged));
  return merged;
}

function mergeAlike(shapes: readonly Shape[]): Shape | [] {
  const [first, second] = shapes;
  if (!first || !second) return first ?? [];
  if (shapes.every((shape) => shape.kind === 'object')) return mergeObjects(shapes);
  if (shapes.every((shape) => shape.kind === 'list')) {
    const items = lazy(() => mergeShapes(shapes.map((list) => list.items())));
    return once<Shape>(mergedLists, shapes, () => ({ kind: 'list', items }));
  }
  const scalar = scalarOf(first);
  if (!scalar) return first;
  const lists = shapes.map((shape) => scalarOf(shape)?.values);
  const values = lists.every(Boolean) ? [...new Set(lists.flatMap((list) => list ?? []))] : undefined;
  return values?.length === scalar.values?.length ? first : { ...scalar, name: undefined, values };
}

/** An object with the properties of all, required where all require them. */
export function mergeObjects(objects: readonly ObjectShape[]): ObjectShape {
  const origins = [...new Set(objects.flatMap((object) => object.origins ?? object))];
  const properties = lazy(() => {
    const byKey = new Map<string, [Property, ...Property[]]>();
    for (const property of origins.flatMap((object) => object.properties())) {
      const earlier = byKey.get(property.key);
      if (earlier) earlier.push(property);
      else byKey.set(property.key, [property]);
    }
    return [...byKey.values()].map((same) => ({
      ...same[0],
      shape: same.length === 1 ? same[0].shape : mergeShapes(same.map(({ shape }) => shape)),
      required: same.length === origins.length && same.every(({ required }) => required),
      readOnly: same.every(({ readOnly }) => readOnly),
    }));
  });
  const others = origins.find((object) => object.others)?.others;
  return once<ObjectShape>(mergedObjects, origins, () => ({ kind: 'object', properties, others, origins }));
}

/** Keeps what a merger would lose: the discriminator's values, and which of them a property goes with. */
function withVariants(property: Property, union: Shape): Property {
  if (union.kind !== 'union' || !union.discriminator) return property;
  const { key, variants } = union.discriminator;
  const named = new Set(variants.values());
  const values = [...variants].flatMap(([value, shape]) => (propertyOf(shape, property.key) ? value : []));
  if (property.key === key) {
    const isClosed = union.variants.every((variant) => named.has(variant)) && values.length === variants.size;
    return isClosed && scalarOf(property.shape)?.kind === 'string'
      ? { ...property, shape: { kind: 'string', values } }
      : property;
  }
  if (
    values.length === 0 ||
    (values.length === variants.size && union.variants.every((one) => propertyOf(one, property.key)))
  )
    return property;
  const note = `Only where \`${memberName(key)}\` is ${values.map((value) => `\`${value}\``).join(' or ')}.`;
  return { ...property, description: [property.description, note].filter(Boolean).join('\n\n') };
}

const records = new WeakMap<Shape, ObjectShape>();

/** The shape as one object with properties: itself, or the merger of its variants. */
export function recordOf(shape: Shape | undefined): ObjectShape | undefined {
  const whole = shape && present(shape);
  if (!whole) return undefined;
  const variants = alternativesOf(whole).filter(({ kind }) => kind !== 'null');
  if (!variants.every((one) => one.kind === 'object')) return undefined;
  if (variants.every((one) => one.properties().length === 0)) return undefined;
  if (whole.kind === 'object') return whole;
  if (!records.has(whole)) {
    const merged = mergeObjects(variants);
    const properties = lazy(() => merged.properties().map((property) => withVariants(property, whole)));
    records.set(whole, { ...merged, properties, description: whole.description });
  }
  return records.get(whole);
}
