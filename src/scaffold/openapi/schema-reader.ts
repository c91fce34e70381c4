import { isList, isObject } from '../../common/plain-object.js';
import type { DocumentNode } from '../input/document-node.js';
import { limits } from '../input/limits.js';
import { discriminatorKey, Discriminators } from './discriminators.js';
import { readObject } from './read-object.js';
import {
  addsStructure,
  adoptCatalogueNames,
  allowsNull,
  basesOf,
  describesValue,
  originalOfNullable,
  partsOf,
  requiredKeysOf,
  schemaName,
} from './schema-parts.js';
import { scalarShape, typesOf, type ValueType } from './schema-types.js';
import { lazy, orNull, present, scalarOf, unknownShape, type Shape, type Tuple } from './shape.js';

type Label = Pick<Shape, 'name' | 'baseNames' | 'description' | 'deprecated'>;

/** `oneOf`s that apply together multiply; past this many combinations the later ones are left out. */
const mostCombinations = 256;

/** Turns schemas into shapes, the same shape for the same schema. */
export class SchemaReader {
  readonly #shapes = new Map<DocumentNode | string, Shape>();
  readonly #ids = new Map<DocumentNode, number>();
  readonly #discriminators: Discriminators;
  #built = 0;

  constructor(
    root: DocumentNode,
    private readonly readsTuples = false,
  ) {
    adoptCatalogueNames(root);
    this.#discriminators = new Discriminators(root);
  }

  /** The shape of a value that satisfies all of `nodes`. */
  readonly shapeOf = (...nodes: DocumentNode[]): Shape => {
    const [node] = nodes;
    if (!node?.exists) return unknownShape;
    const key = nodes.length === 1 ? node : nodes.map((one) => this.#idOf(one)).join();
    let shape = this.#shapes.get(key);
    if (!shape) {
      // What a schema finds if it is defined as itself.
      this.#shapes.set(key, unknownShape);
      shape = nodes.length === 1 ? this.#read(node) : this.#combine(partsOf(nodes), {});
      this.#shapes.set(key, nodes.some(allowsNull) ? orNull(shape) : shape);
    }
    return this.#shapes.get(key) ?? shape;
  };

  #idOf(node: DocumentNode): number {
    if (!this.#ids.has(node)) this.#ids.set(node, this.#ids.size);
    return this.#ids.get(node) ?? 0;
  }

  #read(node: DocumentNode): Shape {
    if (!isObject(node.value)) {
      if (typeof node.value !== 'boolean') node.warn('not a schema; read as any value');
      return unknownShape;
    }
    const original = originalOfNullable(node);
    if (original) return this.shapeOf(original);
    const bases = basesOf(node);
    const [base, ...moreBases] = bases.filter(
      (one) => one === node.referent?.resolved || describesValue(one),
    );
    const addsNothing =
      !addsStructure(node) &&
      [node, ...bases].every((one) => one === base || requiredKeysOf(one).length === 0);
    const isHeir = !node.referent && schemaName(node) && base && partsOf([base]).some(discriminatorKey);
    if (base && moreBases.length === 0 && addsNothing && !isHeir) {
      return bases.some(allowsNull) ? orNull(this.shapeOf(base)) : this.shapeOf(base);
    }
    const name = schemaName(node);
    const baseNames = bases.flatMap((one) => schemaName(one.resolved) ?? []);
    const label = {
      name,
      baseNames,
      description: node.text('description'),
      deprecated: node.flag('deprecated'),
    };
    const parts = partsOf([node]);
    const isBase = name && discriminatorKey(node) && !node.has('oneOf') && !node.has('anyOf');
    const heirs = isBase ? this.#discriminators.heirsOf(node) : [];
    if (heirs.length === 0) return this.#combine(parts, label);
    const variants = new Map(heirs.map((heir) => [heir, this.shapeOf(heir)]));
    variants.set(node, this.#combine(parts, { ...label, name: `${name ?? ''} base` }));
    return this.#union(variants, node, label);
  }

  #combine(parts: DocumentNode[], label: Label, combinations = 1): Shape {
    if (++this.#built > limits.schemas && parts[0]) {
      throw parts[0].error(`the document expands past the limit of ${limits.schemas} schemas`);
    }
    for (const holder of parts.toReversed()) {
      for (const keyword of ['oneOf', 'anyOf']) {
        const choices = holder.children(keyword);
        // A variant that inherits from its parent has made the parent's choice already.
        const isChosen = choices.some((choice) => parts.includes(choice) || parts.includes(choice.resolved));
        const count = combinations * choices.length;
        if (isChosen || !choices.some(describesValue) || (combinations > 1 && count > mostCombinations))
          continue;
        const variants = new Map(
          choices.map((choice) => [choice, this.#variant(choice, holder, parts, count)]),
        );
        return this.#union(variants, holder, label, keyword === 'anyOf');
      }
    }
    const types = typesOf(parts);
    const kinds = types.length > 1 ? types.filter((type) => type !== 'null') : types;
    const variants = kinds.map((kind) => this.#ofType(kind, parts, kinds.length === 1));
    return variants.length > 1
      ? { kind: 'union', variants, ...label }
      : { ...(variants[0] ?? unknownShape), ...label };
  }

  /** One choice of a `oneOf`, together with what its siblings say of every choice. */
  #variant(choice: DocumentNode, holder: DocumentNode, parts: DocumentNode[], combinations: number): Shape {
    const own = partsOf([choice]);
    const addsToChoice = (part: DocumentNode) =>
      part === holder
        ? part.children('properties').length > 0 ||
          part.has('items') ||
          (part.has('oneOf') && part.has('anyOf'))
        : addsStructure(part);
    const isComplete = typesOf(own).length > 0 || own.some(addsStructure);
    if (isComplete && !parts.some((part) => !own.includes(part) && addsToChoice(part)))
      return this.shapeOf(choice);
    return this.#combine([...new Set([...parts, ...own])], {}, combinations);
  }

  #union(choices: Map<DocumentNode, Shape>, holder: DocumentNode, label: Label, overlaps = false): Shape {
    const variants = [...new Set(choices.values())];
    if (variants.length === 1 && variants[0])
      return variants[0].name ? variants[0] : { ...variants[0], ...label };
    const key = discriminatorKey(holder);
    if (key === undefined) return { kind: 'union', variants, overlaps, ...label };
    const byValue = new Map<string, Shape>();
    for (const [choice, shape] of choices) {
      const { mapped, implied } = this.#discriminators.valuesFor(holder, choice);
      const listed = this.#ownValues(choice, shape, key);
      const values = mapped.length > 0 ? mapped : (listed ?? (implied === undefined ? [] : [implied]));
      for (const value of values) if (!byValue.has(value)) byValue.set(value, present(shape));
    }
    return { kind: 'union', variants, discriminator: { key, variants: byValue }, ...label };
  }

  /** The one value that a variant allows its discriminator. */
  #ownValues(choice: DocumentNode, shape: Shape, key: string): string[] | undefined {
    const declarations = partsOf([choice]).map((part) => part.at('properties').at(key));
    const declaration = declarations.findLast(({ exists }) => exists);
    const values =
      shape.kind === 'object' && declaration ? scalarOf(this.shapeOf(declaration))?.values : undefined;
    return values?.length === 1 ? values.map(String) : undefined;
  }

  #ofType(kind: ValueType, parts: DocumentNode[], isOnlyType: boolean): Shape {
    if (kind === 'object') return readObject(parts, this.shapeOf);
    if (kind !== 'list') return scalarShape(kind, parts, isOnlyType);
    const holder = parts.findLast((part) => part.has('items') || part.has('prefixItems'));
    const items = lazy((): Shape => {
      if (!holder) return unknownShape;
      const rest = isList(holder.raw('items'))
        ? holder.children('items')
        : isObject(holder.raw('items'))
          ? [holder.at('items')]
          : [];
      const variants = [...holder.children('prefixItems'), ...rest].map((node) => this.shapeOf(node));
      return variants.length > 1 ? { kind: 'union', variants } : (variants[0] ?? unknownShape);
    });
    const isTuple = this.readsTuples && holder && (holder.has('prefixItems') || isList(holder.raw('items')));
    const isImplied = parts.every((part) => !part.has('type'));
    return { kind, items, isImplied, tuple: isTuple ? lazy(() => this.#tupleOf(holder)) : undefined };
  }

  #tupleOf(holder: DocumentNode): Tuple {
    const [first, more] = holder.has('prefixItems') ? ['prefixItems', 'items'] : ['items', 'additionalItems'];
    const elements = holder.children(first).map((node) => this.shapeOf(node));
    const isFull = Number(holder.text('maxItems')) <= elements.length;
    return {
      elements,
      required: Math.min(Number(holder.text('minItems') ?? Infinity), elements.length),
      rest: isObject(holder.raw(more)) && !isFull ? this.shapeOf(holder.at(more)) : undefined,
    };
  }
}
