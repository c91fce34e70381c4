import { attempt } from '../../common/attempt.js';
import { describe } from '../../common/describe.js';
import { DefinitionError } from '../../common/errors.js';
import { isList, isPlainObject, setOwn } from '../../common/plain-object.js';
import { blankInstance } from '../../model/construction.js';
import { Model } from '../../model/model.js';
import { planOf, type Attribute, type Plan } from '../../model/plan.js';
import { classOf, type Class } from '../../model/registry.js';
import { apiPropertiesOf, type ApiProperty } from './api-property.js';
import type { OpenApiSchema } from './open-api-schema.js';

export interface SchemaOptions {
  /** The body of a request that creates or updates a record. Default: a record in a response. */
  for?: 'create' | 'update' | undefined;
}

interface Scope {
  readonly use: 'create' | 'update' | 'response';
  /** The classes that the value is inside of, the outermost first. */
  readonly owners: readonly Plan[];
}

/** Schemas are written in place, so resources that all hold one another would multiply without a limit. */
const deepestRecord = 3;

const scalarSchemas = new Map<unknown, OpenApiSchema>([
  [String, { type: 'string' }],
  [Number, { type: 'number' }],
  [Boolean, { type: 'boolean' }],
  [Date, { type: 'string', format: 'date-time' }],
  [BigInt, { type: 'string', pattern: '^-?\\d+$' }],
  [Blob, { type: 'string', format: 'binary' }],
  [File, { type: 'string', format: 'binary' }],
  [URL, { type: 'string', format: 'uri' }],
  [Map, { type: 'object', additionalProperties: true }],
]);

function typeSchema(type: unknown, scope: Scope): OpenApiSchema {
  if (isList(type)) return { type: 'array', items: typeSchema(type[0], scope) };
  if (type === Array || type === Set) return { type: 'array', items: {} };
  const scalar = scalarSchemas.get(type);
  if (scalar) return { ...scalar };
  // Any value fits where the type is unknown.
  if (typeof type !== 'function' || type === Object) return {};
  const plan = planOf(type as Class); // What is left is a class.
  if (!plan.valueType) return classSchema(plan, scope);
  return { type: 'object', additionalProperties: typeSchema(plan.valueType(undefined), scope) };
}

function typeOfDefault(value: unknown): unknown {
  if (value === undefined || value === null) return undefined;
  if (isList(value)) return [typeOfDefault(value[0])];
  return isPlainObject(value) ? Map : classOf(Object(value) as object);
}

const isSpecific = (type: unknown): boolean =>
  isList(type) ? isSpecific(type[0]) : type !== undefined && type !== Object && type !== Array;

interface Property {
  readonly attribute: Attribute | undefined;
  readonly noted: ApiProperty | undefined;
  /** The class that class-transformer's `@Type` names. */
  readonly transformed: Class | undefined;
  /** The compiler's `design:type`, which is `Object` for a union. */
  readonly emitted: unknown;
  readonly initial: unknown;
}

function propertySchema(
  { attribute, noted, transformed, emitted, initial }: Property,
  scope: Scope,
): OpenApiSchema {
  // A function that chooses by the value can't be asked without one.
  const declared = attribute?.type?.length === 0 ? attribute.type(undefined) : transformed;
  // `type: () => Line` converts each item where the value is a list.
  const isListed = !isList(declared) && (emitted === Array || isList(initial));
  const candidates = [isListed ? [declared] : declared, noted?.type, emitted, typeOfDefault(initial)];
  const type = candidates.find(isSpecific) ?? candidates.find((each) => isList(each) || each === Array);
  const schema = noted?.keywords.type ? {} : typeSchema(type, scope);
  if (schema.type && (initial === null || emitted === Object)) schema.nullable = true;
  // A date is a timestamp in a record's JSON, even if the upstream knows only its day.
  if (attribute?.dateOnly && schema.format && scope.use !== 'response') schema.format = 'date';
  if (attribute && attribute.role !== 'write' && scope.use === 'response') schema.readOnly = true;
  if (attribute?.secret || attribute?.writeOnly) schema.writeOnly = true;
  return { ...schema, ...noted?.keywords };
}

function isIncluded(attribute: Attribute, plan: Plan, { use, owners }: Scope): boolean {
  if (use === 'response') return !attribute.secret && !attribute.writeOnly;
  // An embedded record is named by its id.
  if (attribute.role !== 'write') return plan.ids.includes(attribute) && owners.length > 0;
  return use === 'create' || attribute.on !== 'create';
}

function namesIn(plan: Plan, noted: ReadonlyMap<string, ApiProperty>, scope: Scope): string[] {
  const isTooDeep =
    plan.isResource && scope.owners.filter((owner) => owner.isResource).length >= deepestRecord;
  if (isTooDeep || scope.owners.includes(plan))
    return plan.ids.filter(({ secret }) => !secret).map(({ name }) => name);
  // A DTO has no attributes, and is written out with all of its properties.
  if (plan.attributes.length === 0) return [...noted.keys()];
  return plan.attributes.filter((attribute) => isIncluded(attribute, plan, scope)).map(({ name }) => name);
}

function classSchema(plan: Plan, scope: Scope): OpenApiSchema {
  const { use, owners } = scope;
  const noted = apiPropertiesOf(plan.type);
  const defaults = attempt(() => blankInstance(plan));
  const properties: Record<string, OpenApiSchema> = {};
  const required: string[] = [];
  for (const name of namesIn(plan, noted, scope)) {
    const property: Property = {
      attribute: plan.byName.get(name),
      noted: noted.get(name),
      transformed: plan.transformer?.typeOf(name),
      emitted: Reflect.getMetadata('design:type', plan.type.prototype, name),
      initial: defaults?.[name],
    };
    setOwn(properties, name, propertySchema(property, { use, owners: [...owners, plan] }));
    const isId = plan.ids.some((id) => id.name === name);
    // An update may leave out any attribute, but a nested value is replaced whole.
    const isNeeded = (use === 'create' || !plan.isResource) && property.initial === undefined && !isId;
    if (use === 'response' ? (property.noted?.isRequired ?? isId) : isNeeded && property.noted?.isRequired) {
      required.push(name);
    }
  }
  if (Object.keys(properties).length === 0 && owners.length > 0)
    return { type: 'object', additionalProperties: true };
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

/**
 * The OpenAPI schema of a record as a controller returns it, or of a request's body: its attributes under their
 * names in the class. A response's has no secrets.
 */
export function schemaOf(
  type: Class<{ readonly isDirty: boolean }>,
  options: SchemaOptions = {},
): OpenApiSchema {
  // A class is undefined while two files import each other.
  if (!((type as Class | undefined)?.prototype instanceof Model)) {
    throw new DefinitionError(`schemaOf takes a class that extends Model, not ${describe(type)}`);
  }
  const { for: use = 'response' } = options;
  const prefix = new Map([
    ['response', ''],
    ['create', 'Create'],
    ['update', 'Update'],
  ]).get(use);
  if (prefix === undefined) {
    throw new DefinitionError(`schemaOf's "for" must be 'create' or 'update', not ${describe(use)}`);
  }
  const plan = planOf(type);
  return { title: prefix + plan.type.name, ...classSchema(plan, { use, owners: [] }) };
}
