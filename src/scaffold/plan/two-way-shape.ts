import {
  alternativesOf,
  isNullable,
  orNull,
  present,
  scalarOf,
  type ObjectShape,
  type Property,
  type Shape,
} from '../openapi/shape.js';
import { mergeShapes, recordOf } from './merge-shapes.js';

/** Shapes may form cycles; below this depth the shape that is read stands for both. */
const deepest = 4;

function twoWayObject(read: ObjectShape, written: ObjectShape, depth: number): Shape | undefined {
  if (written.properties().length === 0) return read;
  if (read.properties().length === 0) return read.others?.().kind === 'unknown' ? read : undefined;
  const taken = new Map(
    written
      .properties()
      .filter(({ readOnly }) => !readOnly)
      .map((property) => [property.key, property]),
  );
  const properties: Property[] = [];
  let isAsRead = true;
  for (const property of read.properties()) {
    const input = taken.get(property.key);
    const shape = input ? twoWayShape(property.shape, input.shape, depth + 1) : property.shape;
    if (!shape) return undefined;
    taken.delete(property.key);
    const required = property.required && (input?.required ?? false);
    isAsRead &&=
      shape === property.shape &&
      !input === Boolean(property.readOnly) &&
      (!input || required === property.required);
    properties.push({ ...property, shape, required, readOnly: !input });
  }
  if (properties.every(({ readOnly }) => readOnly)) return undefined;
  // What is read could not be sent back.
  if ([...taken.values()].some(({ required, writeOnly }) => required && !writeOnly)) return undefined;
  if (isAsRead && taken.size === 0) return read;
  properties.push(...[...taken.values()].map((property) => ({ ...property, required: false })));
  return { kind: 'object', properties: () => properties, others: read.others, description: read.description };
}

function twoWayAlternative(read: Shape, written: Shape, depth: number): Shape | undefined {
  const alike = alternativesOf(written).filter(({ kind }) => kind === read.kind);
  const [first] = alike;
  if (!first) return undefined;
  if (alike.includes(read)) return read;
  if (read.kind === 'object')
    return twoWayObject(read, recordOf({ kind: 'union', variants: alike }) ?? read, depth);
  if (read.kind !== 'list' || first.kind !== 'list')
    return scalarOf(read) ? mergeShapes([read, ...alike]) : read;
  const items = twoWayShape(read.items(), first.items(), depth + 1);
  return items && (items === read.items() ? read : { kind: 'list', items: () => items });
}

/** One shape for a property as it is returned and as it is taken, or nothing where they are different things. */
export function twoWayShape(read: Shape, written: Shape, depth = 0): Shape | undefined {
  if (read === written || written.kind === 'unknown' || depth > deepest) return read;
  if (read.kind === 'unknown') return written;
  const alternatives = alternativesOf(read).filter(({ kind }) => kind !== 'null');
  // An object that is returned whole and taken by its name or id.
  if (
    !alternatives.some(scalarOf) &&
    alternativesOf(written).some(scalarOf) &&
    alternatives.some(({ kind }) => kind === 'object')
  )
    return undefined;
  const matched = alternatives.map((one) => twoWayAlternative(one, present(written), depth));
  if (!matched.some(Boolean)) return undefined;
  const returnedOnly = (one: Shape): Shape =>
    scalarOf(one) ? one : { kind: 'union', variants: [one], isReturnedOnly: true };
  const variants = alternatives.map((one, index) => matched[index] ?? returnedOnly(one));
  const isAsRead = variants.every((variant, index) => variant === alternatives[index]);
  const shape: Shape = isAsRead ? read : present({ kind: 'union', variants });
  return isNullable(read) || isNullable(written) ? orNull(shape) : shape;
}
