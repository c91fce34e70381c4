import type { TypeNames } from '../names/type-names.js';
import { present, propertiesOf, type Shape } from '../openapi/shape.js';
import { argumentsOf, isPassed, type Argument } from '../plan/arguments.js';
import type { Attribute, ClassPlan, Endpoint } from '../plan/class-plan.js';
import { recordOf } from '../plan/merge-shapes.js';
import type { Declaration, Field, Structure, TypeDeclaration, TypeRef } from './declaration.js';
import { Declarations, fileFor } from './declarations.js';
import { resultOf, walkedBy, type MethodResult } from './method-result.js';
import { isSecret, ShapeUsage, type OtherKeys } from './shape-usage.js';
import { plainType, textOf, typeNamed, unionOf } from './type-refs.js';
import { TypeTable, type ResourceType } from './type-table.js';
import { UnknownKeys } from './unknown-keys.js';

export type TypedArgument = Argument & Field;

export interface Method {
  readonly endpoint: Endpoint;
  readonly arguments: readonly TypedArgument[];
  /** Nothing where the caller has nothing to pass. */
  readonly params: TypeRef | undefined;
  readonly result: MethodResult;
}

export interface ResourceClass extends Declaration {
  readonly kind: 'resource';
  readonly plan: ClassPlan;
  attributes: readonly (Attribute & Field)[];
  methods: readonly Method[];
}

export interface SdkTypes {
  readonly classes: readonly ResourceClass[];
  readonly declarations: readonly TypeDeclaration[];
  readonly placesOf: Declarations['placesOf'];
}

/** Where types are made otherwise than the document suggests, so that those of an earlier run live on. */
export interface Exceptions {
  /** Objects that stay classes, although they now allow other keys. */
  readonly keptAsClasses: Set<OtherKeys>;
  /** Places that keep a type of their own, although they could now share another. */
  readonly keptApart: Set<string>;
}

const longestInlineParams = 60;

function resourceTypeOf(declaration: ResourceClass): ResourceType {
  const { attributes, id, record } = declaration.plan;
  const sent = new Set(
    attributes.filter((one) => one.decorator === 'Write' || one.name === id).map(({ key }) => key),
  );
  const isPlain = attributes.every(
    (one) => one.isTypedLast ?? (!one.isSendOnly && (one.writeKey ?? one.key) === one.key),
  );
  return {
    declaration,
    isSendable:
      isPlain && propertiesOf(record).every(({ key, readOnly }) => readOnly === true || sent.has(key)),
  };
}

/** `find({ id: record.id })` has to compile, even where the document types the two differently. */
function idTypes({ name, in: place }: Argument, { plan, attributes }: ResourceClass): string[] {
  const id = place === 'path' && name === plan.id ? attributes.find((one) => one.name === name) : undefined;
  return id?.type.members.filter((member) => /^(string|number|bigint)$/.test(member)) ?? [];
}

function typeArgument(
  argument: Argument,
  { name, operation }: Endpoint,
  owner: ResourceClass,
  table: TypeTable,
): TypedArgument {
  const words = argument.in === 'body' ? `${name} body` : `${name} ${argument.key}`;
  const schema =
    argument.in === 'field' && operation.body
      ? present(argument.declaredIn ?? operation.body.shape)
      : undefined;
  const place =
    schema?.name === undefined
      ? { owner, words }
      : { owner: { name: table.declarations.ownerFor(schema).name, file: owner.file }, words: argument.key };
  const type = table.typeOf(argument.shape, place, 'sent');
  const alsoTaken = [
    ...(type.members.includes('Date') ? ['string'] : []),
    ...idTypes(argument, owner),
  ].filter((member) => !type.members.includes(member));
  return {
    ...argument,
    type: alsoTaken.length > 0 ? unionOf([type, plainType(...alsoTaken)]) : type,
    required: argument.required && argument.fixed === undefined && argument.scheme === undefined,
    isSecret: isSecret(argument),
  };
}

function paramsType(
  fields: readonly TypedArgument[],
  endpoint: Endpoint,
  owner: Declaration,
  { declarations }: TypeTable,
): TypeRef | undefined {
  if (fields.length === 0) return undefined;
  const members = fields.map(({ name, required, type }) => `${name}${required ? '' : '?'}: ${textOf(type)}`);
  const inline = `{ ${members.join('; ')} }`;
  const isSelfEvident = fields.every(
    (field) => field.in === 'path' || !(field.description ?? field.deprecated),
  );
  if (isSelfEvident && inline.length <= longestInlineParams) {
    return { members: [inline], uses: fields.flatMap(({ type }) => type.uses) };
  }
  const place = { owner, words: `${endpoint.name} params` };
  const make = (): Structure => ({
    ...declarations.addressFor('interface', undefined, place),
    kind: 'interface',
    fields,
    isParams: true,
  });
  return typeNamed(declarations.once(`${owner.name} ${endpoint.isStatic} ${endpoint.name}`, place, make));
}

function typeAttribute(attribute: Attribute, owner: ResourceClass, table: TypeTable): Attribute & Field {
  const { decorator, shape, name, isSendOnly, input } = attribute;
  const use =
    decorator === 'Param' ? 'json' : decorator === 'Read' || input ? 'read' : isSendOnly ? 'sent' : 'both';
  const type = table.typeOf(shape, { owner, words: name }, use);
  // A file is returned as its URL, and is set under the same name.
  const takesFile = input?.accepts?.includes('file') && type.members.includes('string');
  return {
    ...attribute,
    type: takesFile ? unionOf([type, plainType('Blob')]) : type,
    isReadOnly: decorator !== 'Write',
    isSecret: isSecret(attribute),
  };
}

function typeMethod(
  endpoint: Endpoint,
  all: readonly Argument[],
  owner: ResourceClass,
  table: TypeTable,
): Method {
  const typed = all.map((one) => typeArgument(one, endpoint, owner, table));
  const params = paramsType(
    typed.filter((one) => isPassed(one, endpoint)),
    endpoint,
    owner,
    table,
  );
  return { endpoint, arguments: typed, params, result: resultOf(endpoint, owner, table) };
}

function markUnknownKeys(classes: readonly ResourceClass[], declarations: readonly TypeDeclaration[]): void {
  const unknownKeys = new UnknownKeys(declarations);
  for (const { plan, attributes, methods } of classes) {
    for (const { returns } of methods.map(({ result }) => result))
      if (typeof returns === 'object') unknownKeys.keepInResult(returns);
    for (const { decorator, input, takesAnyKeys, type } of attributes) {
      const isSentWhole = decorator === 'Write' && !input && (plan.isReplacedWhole === true || takesAnyKeys);
      if (isSentWhole) unknownKeys.keepAtAnyDepth(type.conversion);
    }
  }
}

/** Gives every attribute, parameter and result its type. */
export function typeClasses(
  plans: readonly ClassPlan[],
  names: TypeNames,
  { keptAsClasses, keptApart }: Exceptions,
): SdkTypes {
  const classes = plans.map((plan): ResourceClass => ({
    kind: 'resource',
    name: plan.name,
    file: fileFor('resources', plan.name),
    plan,
    attributes: [],
    methods: [],
  }));
  const resources = new Map<Shape | undefined, ResourceType>(
    classes.filter(({ plan }) => plan.record).map((one) => [one.plan.record, resourceTypeOf(one)]),
  );
  const argumentLists = new Map(
    plans.flatMap((plan) =>
      plan.endpoints.map((endpoint) => [endpoint, argumentsOf(endpoint, plan)] as const),
    ),
  );
  const written = plans.flatMap(({ attributes }) =>
    attributes.filter(({ decorator, input }) => decorator === 'Write' && !input),
  );
  const inputs = [...written, ...[...argumentLists.values()].flat()].map(({ shape }) => shape);
  const usage = new ShapeUsage(inputs, (shape) => resources.has(recordOf(shape)), keptAsClasses);
  const table = new TypeTable(new Declarations(names), usage, resources, keptApart);

  // A type that several places share is named after the first: an attribute, of the schema's own class if it has one.
  for (const owner of classes.toSorted((a, b) => Number(!a.plan.record) - Number(!b.plan.record))) {
    owner.attributes = owner.plan.attributes
      .filter(({ isTypedLast }) => !isTypedLast)
      .map((one) => typeAttribute(one, owner, table));
  }
  table.declarations.fill();
  const methodsOf = (owner: ResourceClass, isSecond: boolean) =>
    owner.plan.endpoints
      .filter(({ role }) => (role === 'stream') === isSecond)
      .map((endpoint) => typeMethod(endpoint, argumentLists.get(endpoint) ?? [], owner, table));
  for (const owner of classes) owner.methods = methodsOf(owner, false);
  table.declarations.fill();

  // Walks, streams and further inputs come last, so that their types take no name from the others.
  for (const owner of classes) {
    const typed = new Map(owner.attributes.map((one) => [one.name, one]));
    owner.attributes = owner.plan.attributes.map(
      (one) => typed.get(one.name) ?? typeAttribute(one, owner, table),
    );
    owner.methods = [...owner.methods, ...methodsOf(owner, true)].map((method) => ({
      ...method,
      result: { ...method.result, walked: walkedBy(method.endpoint, owner, table) },
    }));
  }
  const declarations = table.finish();
  markUnknownKeys(classes, declarations);
  return { classes, declarations, placesOf: table.declarations.placesOf };
}
