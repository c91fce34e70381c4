import { isList, isObject, type PlainObject } from '../../common/plain-object.js';
import { holdersOf, type Class } from '../../model/registry.js';
import type { OpenApiSchema } from './open-api-schema.js';

// What `@ApiProperty` and the compiler plugin of @nestjs/swagger note about a class. Reading it needs no import.

/** What is noted about one property. */
export interface ApiProperty {
  /** A class or a constructor such as `String`, or a list of one. `undefined` where `keywords` gives the type. */
  readonly type: unknown;
  readonly isRequired: boolean;
  /** The options that are OpenAPI's own keywords, such as `description` and `enum`. */
  readonly keywords: OpenApiSchema;
}

const isArrowFunction = (value: unknown): value is () => unknown =>
  typeof value === 'function' && !Object.hasOwn(value, 'prototype');

const resolved = (value: unknown): unknown => (isArrowFunction(value) ? value() : value);

/** A numeric TypeScript enum also maps each number back to its name. */
function enumSchema(given: unknown): OpenApiSchema {
  const members = isObject(given) ? Object.entries(given).filter(([name]) => Number.isNaN(Number(name))) : [];
  const values = isList(given) ? [...given] : members.map(([, value]) => value);
  const kinds = new Set(values.flatMap((value) => (value === null ? [] : typeof value)));
  const type = (['string', 'number', 'boolean'] as const).find((kind) => kinds.size === 1 && kinds.has(kind));
  return { ...(type && { type }), enum: values };
}

function apiPropertyFrom(options: PlainObject): ApiProperty {
  const { type: given, isArray, required, selfRequired, enum: values, ...rest } = options;
  // These only name things in Nest's own document.
  const { name, enumName, enumSchema: _named, link, ...keywords } = rest;
  const type = resolved(given);
  // An inline object's `required` lists its own properties.
  const isRequired = (isList(required) ? selfRequired : required) !== false;
  if (isList(required)) keywords.required = required;
  if (typeof type !== 'string' && values === undefined) {
    return { type: isArray && !isList(type) ? [type] : type, isRequired, keywords };
  }
  const item = {
    ...(values !== undefined && enumSchema(resolved(values))),
    ...(typeof type === 'string' && { type }),
  };
  const schema = isArray && type !== 'array' ? { type: 'array', items: item } : item;
  return { type: undefined, isRequired, keywords: { ...schema, ...keywords } as OpenApiSchema }; // Nest has typed them.
}

export function apiPropertiesOf(type: Class): Map<string, ApiProperty> {
  const options = new Map<string, PlainObject>();
  const add = (name: string, noted: unknown): unknown =>
    isObject(noted) && options.set(name, { ...options.get(name), ...noted });
  for (const holder of holdersOf(type)) {
    const factory: unknown = Object.getOwnPropertyDescriptor(holder, '_OPENAPI_METADATA_FACTORY')?.value;
    const noted: unknown = typeof factory === 'function' && factory.call(holder);
    for (const [name, each] of Object.entries(isObject(noted) ? noted : {})) add(name, each);
  }
  const keys: unknown = Reflect.getMetadata('swagger/apiModelPropertiesArray', type.prototype);
  for (const name of isList(keys) ? keys.map((key) => String(key).slice(1)) : []) {
    const noted = Reflect.getMetadata('swagger/apiModelProperties', type.prototype, name) as PlainObject;
    // Nest falls back on the emitted type, which says less than its plugin does.
    const isVague = [undefined, Object, Array].some((each) => each === noted.type);
    add(name, isVague ? { ...noted, type: options.get(name)?.type ?? noted.type } : noted);
  }
  return new Map(Array.from(options, ([name, each]) => [name, apiPropertyFrom(each)]));
}
