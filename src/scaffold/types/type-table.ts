import type { Doc } from '../code/doc-comment.js';
import { GenerateError } from '../generate-error.js';
import { limits } from '../input/limits.js';
import { fieldNames } from '../names/field-names.js';
import { NamePool } from '../names/name-pool.js';
import { singular } from '../names/words.js';
import {
  isNullable,
  present,
  type ListShape,
  type ObjectShape,
  type Property,
  type Shape,
  type UnionShape,
} from '../openapi/shape.js';
import { recordOf } from '../plan/merge-shapes.js';
import { identityOf } from '../plan/shape-identity.js';
import { namesByOrigin } from '../surface/surface.js';
import type { Alias, Declaration, Field, Structure, TypeDeclaration, TypeRef, Use } from './declaration.js';
import { originOf, type Declarations, type Place } from './declarations.js';
import { narrowDiscriminators } from './narrow-discriminators.js';
import { isSecret, type ShapeUsage } from './shape-usage.js';
import {
  dateType,
  isDate,
  listType,
  mapType,
  plainType,
  scalarType,
  textOf,
  tupleType,
  typeNamed,
  unionOf,
  unknownType,
} from './type-refs.js';
import { convertedUnion, variantPlace } from './union-types.js';

export interface ResourceType {
  readonly declaration: Declaration;
  /** Its records, when nested in a request, hold all that the schema has. */
  readonly isSendable: boolean;
}

const longestInlineUnion = 48;

const reservedInValues = ['then', 'toJSON', '__proto__', ...Object.getOwnPropertyNames(Object.prototype)];

/** An inline schema's description stands on the property that holds it. */
const docOf = ({ name, description, deprecated }: Shape): Doc =>
  name === undefined ? {} : { description, deprecated: deprecated ?? false };

/** Gives shapes their TypeScript types, declaring what those need. */
export class TypeTable {
  readonly #inProgress = new Set<Shape>();
  readonly #structures: [ObjectShape, Structure][] = [];
  readonly #discriminated = new Set<UnionShape>();
  #written = 0;

  constructor(
    readonly declarations: Declarations,
    readonly usage: ShapeUsage,
    private readonly resources: ReadonlyMap<Shape | undefined, ResourceType>,
    private readonly keptApart: ReadonlySet<string>,
  ) {}

  typeOf(shape: Shape, place: Place, wanted: Use): TypeRef {
    if (++this.#written > limits.types)
      throw new GenerateError(`the document expands past the limit of ${limits.types} types`);
    // Only a declaration can refer to itself.
    if (this.#inProgress.has(shape)) return unknownType;
    this.#inProgress.add(shape);
    const whole = present(shape);
    const use = wanted === 'json' || !this.usage.converts(whole) ? 'json' : wanted;
    const type = this.#resourceType(whole, use) ?? this.#build(whole, place, use);
    this.#inProgress.delete(shape);
    return isNullable(shape) ? unionOf([type, plainType('null')]) : type;
  }

  #resourceType(shape: Shape, use: Use): TypeRef | undefined {
    const record = use === 'json' ? undefined : recordOf(shape);
    const resource = this.resources.get(record);
    if (!record || !resource) return undefined;
    const fits = use === 'read' || !this.usage.isSent(record) || (use === 'both' && resource.isSendable);
    return fits ? typeNamed(resource.declaration) : undefined;
  }

  #build(shape: Shape, place: Place, use: Use): TypeRef {
    switch (shape.kind) {
      case 'unknown':
        return unknownType;
      case 'list':
        return this.#listType(shape, { ...place, words: singular(place.words) || 'item' }, use);
      case 'object':
        return this.#objectType(shape, place, use);
      case 'union':
        return this.#unionType(shape, place, use);
      default:
        if (use !== 'json' && isDate(shape)) return dateType(shape);
        return shape.values ? this.#enumType(shape, scalarType(shape), place) : scalarType(shape);
    }
  }

  #listType({ items, tuple, isImplied }: ListShape, place: Place, use: Use): TypeRef {
    if (!tuple) return listType(this.typeOf(items(), place, use), isImplied);
    const { elements, required, rest } = tuple();
    const typeOf = (element: Shape) => this.typeOf(element, place, 'json');
    return tupleType(elements.map(typeOf), required, rest && typeOf(rest));
  }

  /** What sets a form of a schema apart from the one that has its name. */
  #suffixFor(shape: Shape, use: Use): string {
    if (use === 'json') return this.usage.converts(shape) ? 'Json' : '';
    return this.resources.has(recordOf(shape)) ? 'Data' : '';
  }

  #alias(
    identity: string,
    shape: Shape,
    place: Place,
    suffix: string,
    typeAt: (owner: Declaration) => TypeRef,
  ): TypeRef {
    const make = (): Alias => ({
      ...this.declarations.addressFor('alias', shape, place, suffix),
      kind: 'alias',
      type: unknownType,
      ...docOf(shape),
    });
    return typeNamed(this.declarations.once(identity, place, make, (alias) => (alias.type = typeAt(alias))));
  }

  #enumType(shape: Shape, type: TypeRef, place: Place): TypeRef {
    const isInline =
      shape.name === undefined && (type.members.length < 2 || textOf(type).length <= longestInlineUnion);
    const identity = shape.name === undefined ? `${place.owner.file} ${textOf(type)}` : identityOf([shape]);
    return isInline ? type : this.#alias(identity, shape, place, '', () => type);
  }

  #unionType(shape: UnionShape, place: Place, use: Use): TypeRef {
    if (shape.discriminator) this.#discriminated.add(shape);
    const converted = use === 'json' ? undefined : convertedUnion(shape, place, use, this);
    const plainAt = (at: Place) =>
      unionOf(
        shape.variants.map((variant) =>
          this.typeOf(variant, variantPlace(variant, shape.variants, at), 'json'),
        ),
      );
    if (converted && (shape.name === undefined || converted.members.length === 1)) return converted;
    if (shape.name === undefined) return plainAt(place);
    const identity = `${identityOf([shape])} ${converted ? textOf(converted) : 'json'}`;
    const alias = this.#alias(
      identity,
      shape,
      place,
      this.#suffixFor(shape, use),
      (owner) => converted ?? plainAt({ owner, words: '' }),
    );
    return { ...alias, conversion: converted?.conversion };
  }

  #objectType(shape: ObjectShape, place: Place, use: Use): TypeRef {
    if (shape.properties().length === 0) {
      const values =
        shape.others && this.typeOf(shape.others(), { ...place, words: `${place.words} value` }, 'json');
      return mapType(values ?? plainType('never'));
    }
    const kind = use === 'json' || this.usage.isOpen(shape) ? 'interface' : 'class';
    const isOwn = this.keptApart.has(originOf(place));
    const make = (): Structure => ({
      ...this.declarations.addressFor(kind, isOwn ? undefined : shape, place, this.#suffixFor(shape, use)),
      kind,
      fields: [],
      otherKeys: shape.others,
      isSent: this.usage.isSent(shape),
      isClosed: shape.isClosed,
      keepsUnknown: kind === 'class' && shape.others !== undefined,
      ...docOf(shape),
    });
    return typeNamed(
      this.declarations.once(
        `${identityOf([shape])} ${kind} ${isOwn ? originOf(place) : ''}`,
        place,
        make,
        (structure) => this.#fill(structure, shape),
      ),
    );
  }

  #fill(structure: Structure, shape: ObjectShape): void {
    const isClass = structure.kind === 'class';
    const isSent = this.usage.isSent(shape);
    const earlier = this.declarations.names.earlier(structure.name);
    const names = isClass
      ? fieldNames(
          shape.properties().map(({ key }) => key),
          new NamePool(reservedInValues).remember(
            earlier?.kind === 'class' ? namesByOrigin(earlier.fields) : [],
          ),
        )
      : undefined;
    structure.fields = shape.properties().map((property: Property): Field => {
      const { key, readOnly, writeOnly, description, deprecated } = property;
      const isReadOnly = isClass ? readOnly === true || !isSent : readOnly;
      const use = !isClass ? 'json' : isReadOnly ? 'read' : 'sent';
      const type = this.typeOf(property.shape, { owner: structure, words: key }, use);
      // One type serves both ways, so it requires only what both have.
      const required = property.required && (isSent ? !readOnly : !writeOnly);
      return {
        name: names?.get(key) ?? key,
        key,
        type,
        required,
        isReadOnly,
        isNeeded: required && isSent,
        isSecret: isSecret(property),
        description,
        deprecated,
      };
    });
    structure.others =
      shape.others && !isClass
        ? this.typeOf(shape.others(), { owner: structure, words: 'value' }, 'json')
        : undefined;
    this.#structures.push([shape, structure]);
  }

  finish(): TypeDeclaration[] {
    const declarations = this.declarations.fill();
    narrowDiscriminators(this.#discriminated, this.#structures);
    return declarations;
  }
}
