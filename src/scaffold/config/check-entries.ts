import { createRequire } from 'node:module';
import { isList, isObject, ownProperty } from '../../common/plain-object.js';
import type { Config, EntryPath } from './config.js';
import { suggestion } from './nearest.js';

/** The part of JSON Schema that config.schema.json uses. */
interface Schema {
  readonly $ref?: string;
  readonly type?: string;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | false;
  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly items?: Schema;
  readonly minLength?: number;
  readonly pattern?: string;
  /** What editors show for a value that doesn't match `pattern`. */
  readonly patternErrorMessage?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

// The file that editors read is the one that is enforced, so the two can't disagree.
const root = createRequire(import.meta.url)('../../../config.schema.json') as Schema;

function resolved(schema: Schema): Schema {
  return root.definitions?.[schema.$ref?.split('/').at(-1) ?? ''] ?? schema;
}

function hasType(value: unknown, { type, enum: values }: Schema): boolean {
  if (values) return values.includes(value);
  if (type === 'integer') return Number.isInteger(value);
  return type === 'array' ? isList(value) : type === 'object' ? isObject(value) : typeof value === type;
}

const typeWords: Partial<Record<string, string>> = {
  string: 'text in quotes',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

const expectation = ({ type = '', enum: values }: Schema) =>
  values?.map((value) => JSON.stringify(value)).join(' or ') ?? typeWords[type] ?? type;

function checkObject(value: object, schema: Schema, path: EntryPath, mistake: Config['mistake']): void {
  const {
    properties = {},
    additionalProperties,
    required = [],
    minProperties = 0,
    maxProperties = Infinity,
  } = schema;
  const entries: [string, unknown][] = Object.entries(value);
  for (const [key, item] of entries) {
    const declared = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    if (!declared) throw mistake([...path, key], `unknown key; ${suggestion(key, Object.keys(properties))}`);
    check(item, declared, [...path, key], mistake);
  }
  const missing = required.find((key) => ownProperty(value, key) === undefined);
  if (missing) throw mistake(path, `"${missing}" is missing; add it`);
  if (entries.length < minProperties || entries.length > maxProperties)
    throw mistake(path, `give exactly one of ${Object.keys(properties).join(', ')}`);
}

function check(value: unknown, declared: Schema, path: EntryPath, mistake: Config['mistake']): void {
  const choices = (resolved(declared).anyOf ?? [declared]).map(resolved);
  const schema = choices.find((choice) => hasType(value, choice));
  const found = isList(value) ? 'a list' : isObject(value) ? 'an object' : JSON.stringify(value).slice(0, 80);
  if (!schema) throw mistake(path, `is ${found}; write ${choices.map(expectation).join(' or ')}`);
  const {
    items,
    pattern,
    patternErrorMessage = '',
    minLength = 0,
    minimum = -Infinity,
    maximum = Infinity,
  } = schema;
  if (isObject(value)) checkObject(value, schema, path, mistake);
  if (isList(value) && items) value.forEach((item, index) => check(item, items, [...path, index], mistake));
  if (typeof value === 'string' && value.length < minLength)
    throw mistake(path, 'is empty; fill it in or remove it');
  if (typeof value === 'string' && pattern && !new RegExp(pattern, 'u').test(value))
    throw mistake(path, `is ${found}; ${patternErrorMessage}`);
  if (typeof value === 'number' && (value < minimum || value > maximum))
    throw mistake(
      path,
      `is ${found}; write a number from ${minimum}${maximum === Infinity ? ' up' : ` to ${maximum}`}`,
    );
}

/** Throws for the first entry that config.schema.json doesn't allow. */
export function checkEntries(value: unknown, mistake: Config['mistake']): void {
  check(value, root, [], mistake);
}
