import { hasTag } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { namingFor, unchanged, type Naming } from '../common/naming.js';
import { isObject } from '../common/plain-object.js';
import { transformerFor, type Transformer } from './convert/transformer.js';
import { valueTypes } from './dictionary.js';
import {
  attributeDeclarations,
  idNamesOf,
  resourceDeclarations,
  type AttributeDeclaration,
  type AttributeOptions,
  type ModelOptions,
  type ResourceDeclaration,
  type WireKey,
} from './options.js';
import type { Binding } from './record-state.js';
import { classOf, declares, holdersOf, replacements, type Class } from './registry.js';

/** How one value crosses the wire. */
export interface Conversion extends Omit<AttributeOptions, 'key'> {
  /** `Fabric.createdAt`, for errors. */
  readonly label: string;
  /** Spells the keys of nested classes. */
  readonly naming: Naming;
  /** `type` is a guess from emitted metadata, so a value of another shape is no error. */
  readonly isInferred?: boolean;
}

export interface Attribute extends Conversion {
  readonly name: string;
  readonly index: number;
  readonly role: AttributeDeclaration['role'];
  /** The steps to its place on the wire. Most attributes have one. */
  readonly readPath: readonly string[];
  readonly writePath: readonly string[];
  /** Those steps as one key, under which `nested-keys.ts` keeps a nested value among the other fields. */
  readonly readKey: string;
  readonly writeKey: string;
  readonly hasOwnKey: boolean;
}

/** What a class's declarations come to. It is worked out once, at the class's first use. */
export interface Plan extends ResourceDeclaration {
  readonly type: Class;
  /** False for a nested class, whose instances are values with no state. */
  readonly isResource: boolean;
  readonly naming: Naming;
  readonly attributes: readonly Attribute[];
  readonly writable: readonly Attribute[];
  /** The attributes that have a nested place on the wire. */
  readonly nested: readonly Attribute[];
  readonly byName: ReadonlyMap<string, Attribute>;
  /** The attributes that together identify a record. */
  readonly ids: readonly Attribute[];
  /** The identifying attribute, where there is just one. */
  readonly id: Attribute | undefined;
  /** The type of the values, where the class stands for a dictionary. */
  readonly valueType: AttributeOptions['type'];
  /** Present unless class-transformer provably has no rule for the class. */
  readonly transformer: Transformer | undefined;
  /** The endpoints that the compiler has made fields of. The first record shows which. */
  emptyFields: readonly string[] | undefined;
}

function inferredType({ options, designType }: AttributeDeclaration): AttributeOptions['type'] {
  if (options.type || options.decode || typeof designType !== 'function') return undefined;
  const vague: unknown[] = [Object, Array, String, Number, Boolean, Function];
  // The platform's classes, such as Map and Blob, have a tag, and can't be filled from JSON.
  const isPlatform = designType !== BigInt && hasTag({ __proto__: designType.prototype as unknown });
  return vague.includes(designType) || isPlatform ? undefined : () => designType as Class;
}

/** An attribute's `key` option, for each direction. */
export function keysOf({ key }: AttributeOptions): {
  read?: WireKey | undefined;
  write?: WireKey | undefined;
} {
  return isObject(key) ? key : { read: key, write: key };
}

/** Engines look a key up faster in the form that they keep property names in. */
const asPropertyName = (key: string): string => Object.keys({ [key]: true })[0] ?? key;

export function attributesOf(type: Class, naming: Naming, transformer?: Transformer): Attribute[] {
  const declared = new Map(attributeDeclarations.all(type).map((entry) => [entry.name, entry]));
  return Array.from(declared.values(), (declaration, index) => {
    const { name, role, options } = declaration;
    const usual = transformer?.wireNames.get(name) ?? naming(name);
    const { read, write } = keysOf(options);
    const [readPath, writePath] = [[read ?? usual].flat(), [write ?? usual].flat()];
    const inferred = inferredType(declaration);
    // Every field is present, so that all attributes have one shape and the loops over them stay fast.
    return {
      name,
      index,
      role,
      naming,
      label: `${type.name}.${name}`,
      readPath,
      writePath,
      readKey: asPropertyName(readPath.join('\0')),
      writeKey: writePath.join('\0'),
      hasOwnKey: write !== undefined,
      type: options.type ?? inferred,
      isInferred: inferred !== undefined,
      decode: options.decode,
      encode: options.encode,
      dateOnly: options.dateOnly,
      secret: options.secret,
      on: options.on,
      writeOnly: options.writeOnly,
      input: options.input,
    };
  });
}

export function idsAmong(attributes: Attribute[], type: Class, options: ModelOptions): Attribute[] {
  return idNamesOf(options).map((id) => {
    const found = attributes.find(({ name }) => name === id);
    if (found) return found;
    throw new DefinitionError(
      `${type.name} has no attribute "${id}" to identify it. Declare one with @Read(), name another ` +
        `with @Resource({ id }), or use @Resource({ id: false }).`,
    );
  });
}

export function missingResource(type: Class): DefinitionError {
  return new DefinitionError(`${type.name} has no @Resource. Add @Resource() above the class.`);
}

function resourceOf(type: Class): ResourceDeclaration | undefined {
  const resource = resourceDeclarations.all(type).at(-1);
  if (!resource) return undefined;
  const nearest = holdersOf(type).findLast(declares);
  if (nearest && resourceDeclarations.own(nearest).length === 0) throw missingResource(type);
  return resource;
}

/** Called with each new plan, by code that itself needs plans and so can't be imported here. */
export const planListeners: Set<(plan: Plan) => void> = new Set();

function buildPlan(type: Class, ownersNaming: Naming): Plan {
  const resource = resourceOf(type);
  const naming = resource ? (namingFor(resource.options.keys) ?? unchanged) : ownersNaming;
  const valueType = valueTypes.get(type);
  const transformer = valueType ? undefined : transformerFor(type);
  const attributes = attributesOf(type, naming, transformer);
  const ids = resource ? idsAmong(attributes, type, resource.options) : [];
  const plan = {
    type,
    ...(resource ?? { options: {}, hooks: [], methodNames: [], pathNames: [] }),
    isResource: resource !== undefined,
    naming,
    attributes,
    writable: attributes.filter(({ role }) => role === 'write'),
    nested: attributes.filter(({ readPath, writePath }) => readPath.length + writePath.length > 2),
    byName: new Map(attributes.map((attribute) => [attribute.name, attribute])),
    ids,
    id: ids.length === 1 ? ids[0] : undefined,
    valueType,
    transformer,
    emptyFields: undefined,
  };
  for (const listener of planListeners) listener(plan);
  return plan;
}

// Keyed by prototype, which a class shares with its `using` copies.
const plans = new WeakMap<object, Plan[]>();

/** The plan of any class. One that is no resource has its keys spelt as its owner's are. */
export function planOf(type: Class, ownersNaming: Naming = unchanged): Plan {
  const known = plans.get(type.prototype);
  let plan = known?.[0]?.isResource ? known[0] : known?.find(({ naming }) => naming === ownersNaming);
  if (!plan) {
    const replacement = replacements.get(type);
    if (replacement) return planOf(replacement);
    plan = buildPlan(type.prototype.constructor as Class, ownersNaming); // The class without `using`.
    plans.set(type.prototype, [...(known ?? []), plan]);
  }
  return plan;
}

export const planFor = (instance: object, naming?: Naming): Plan => planOf(classOf(instance), naming);

/** The conversion of a field of a class's instances, declared or not. */
export function conversionOf(
  plan: Plan,
  name: string,
  within: Pick<Conversion, 'label' | 'dateOnly'>,
): Conversion {
  const { naming, valueType } = plan;
  const label = `${valueType ? within.label : plan.type.name}.${name}`;
  return (
    plan.byName.get(name) ??
    (valueType ? { label, naming, type: valueType, dateOnly: within.dateOnly } : { label, naming })
  );
}

/** The client that related records take over from a record or class. */
export function bindingToLend(
  { options: { client } }: Plan,
  binding: Binding | undefined,
): Binding | undefined {
  return binding ?? (client ? { client, declared: client } : undefined);
}
