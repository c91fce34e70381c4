import { isList, isObject } from '../../common/plain-object.js';
import { isIdentifier } from '../code/literals.js';
import type { Surface } from './surface.js';

const isText = (value: unknown): value is string => typeof value === 'string';
const isTextIfAny = (value: unknown) => value === undefined || isText(value);
const allIfAny = (list: unknown, fits: (item: unknown) => boolean) =>
  list === undefined || (isList(list) && list.every(fits));

/** These names go into code and into the names of files. */
const isName = (value: unknown) => isText(value) && isIdentifier(value);

/** The properties of an interface are wire keys, and are never taken from the manifest. */
const isField = (isInCode: boolean) => (field: unknown) =>
  isObject(field) &&
  (isInCode ? isName : isText)(field.name) &&
  isText(field.from) &&
  allIfAny(field.type, isText);

const isMethod = (method: unknown) =>
  isObject(method) &&
  isName(method.name) &&
  [method.operation, method.returns].every(isText) &&
  [method.role, method.unwrap, method.items].every(isTextIfAny) &&
  allIfAny(method.params, isField(true));

const isType = (type: unknown) =>
  isObject(type) &&
  isName(type.name) &&
  [type.kind, type.from].every(isText) &&
  isTextIfAny(type.form) &&
  allIfAny(type.type, isText) &&
  allIfAny(type.fields, isField(type.kind !== 'interface')) &&
  allIfAny(type.methods, isMethod);

const isSchemaName = (entry: unknown) => isObject(entry) && isText(entry.schema) && isName(entry.name);

const isTable = (table: unknown, fits: (entry: unknown) => boolean) =>
  table === undefined || (isObject(table) && Object.values(table).every(fits));

export function isSurface(value: unknown): value is Surface {
  if (!isObject(value) || !isObject(value.config)) return false;
  const { config, schemas, types } = value;
  return (
    isTable(config.types, isText) &&
    [config.resources, config.operations].every((table) => isTable(table, isObject)) &&
    isList(schemas) &&
    schemas.every(isSchemaName) &&
    isList(types) &&
    types.every(isType)
  );
}
