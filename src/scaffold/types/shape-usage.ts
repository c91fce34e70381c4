import { memberName } from '../names/words.js';
import { scalarOf, type ObjectShape, type Property, type Shape } from '../openapi/shape.js';
import { isDate } from './type-refs.js';

export function isSecret({ key, shape }: Pick<Property, 'key' | 'shape'>): boolean {
  const scalar = scalarOf(shape);
  return scalar?.kind === 'string' && (scalar.format === 'password' || /pass(word|phrase)$/i.test(key));
}

/** An object's `additionalProperties`. Every shape that is made from one schema shares it. */
export type OtherKeys = NonNullable<ObjectShape['others']>;

function partsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === 'union') return shape.variants;
  // A tuple stays JSON, since one conversion can't serve elements of several types.
  if (shape.kind === 'list') return shape.tuple ? [] : [shape.items()];
  return shape.kind === 'object' ? shape.properties().map((property) => property.shape) : [];
}

/** What has to be known of a shape before it is declared, and depends on the rest of the document. */
export class ShapeUsage {
  readonly #sent = new Set<Shape>();
  readonly #converts = new Map<Shape, boolean>();

  constructor(
    inputs: readonly Shape[],
    private readonly isResource: (shape: Shape) => boolean,
    private readonly keptAsClasses: ReadonlySet<OtherKeys>,
  ) {
    for (const input of inputs) this.#sent.add(input);
    for (const shape of this.#sent) for (const part of this.#sentParts(shape)) this.#sent.add(part);
  }

  #sentParts(shape: Shape): readonly Shape[] {
    if (shape.kind === 'union' && shape.isReturnedOnly) return [];
    if (shape.kind !== 'object') return partsOf(shape);
    const taken = () => shape.properties().flatMap((property) => (property.readOnly ? [] : property.shape));
    return shape.origins ?? [...taken(), ...(shape.others ? [shape.others()] : [])];
  }

  /** Whether some request holds this object, other than as its whole body of separate parameters. */
  isSent(shape: ObjectShape): boolean {
    return this.#sent.has(shape) || (shape.origins?.some((origin) => this.#sent.has(origin)) ?? false);
  }

  /** Whether an object stays JSON for allowing other keys. One that was a class before it allowed them stays a class. */
  isOpen({ others }: ObjectShape): boolean {
    return others !== undefined && !this.keptAsClasses.has(others);
  }

  #differsFromJson(shape: Shape): boolean {
    if (this.isResource(shape)) return true;
    if (shape.kind === 'string') return isDate(shape);
    if (shape.kind !== 'object' || this.isOpen(shape)) return false;
    if (shape.others) return true;
    const differs = (property: Property) =>
      memberName(property.key) !== property.key ||
      isSecret(property) ||
      (property.readOnly === true && this.isSent(shape));
    return shape.properties().some(differs);
  }

  /**
   * Whether a value holds anything that differs from its JSON. An object that is open to further keys stays
   * as it is, with all that it holds, since a class would drop those keys.
   */
  converts(start: Shape): boolean {
    const holders = new Map<Shape, Shape | undefined>([[start, undefined]]);
    for (const shape of holders.keys()) {
      const known = this.#converts.get(shape);
      if (known === false) continue;
      if (known === true || this.#differsFromJson(shape)) {
        for (let one: Shape | undefined = shape; one; one = holders.get(one)) this.#converts.set(one, true);
        return true;
      }
      if (shape.kind === 'object' && this.isOpen(shape)) continue;
      for (const part of partsOf(shape)) if (!holders.has(part)) holders.set(part, shape);
    }
    for (const shape of holders.keys()) this.#converts.set(shape, false);
    return false;
  }
}
