import type { NamingEntries } from '../config/config.js';
import type { TypeNames } from '../names/type-names.js';
import { operationKey } from '../openapi/route.js';
import { isPassed } from '../plan/arguments.js';
import type { Field, TypeDeclaration } from '../types/declaration.js';
import type { Method, ResourceClass, SdkTypes } from '../types/sdk-types.js';
import { textOf } from '../types/type-refs.js';
import type { FieldEntry, MethodEntry, Surface, TypeEntry } from './surface.js';

function fieldEntry({
  name,
  key,
  from = `field ${key}`,
  type,
  required,
  isReadOnly,
  isNeeded,
}: Field): FieldEntry {
  return {
    name,
    from,
    type: type.members,
    optional: !required || undefined,
    required: isNeeded || undefined,
    readonly: isReadOnly || undefined,
  };
}

function methodEntry({ endpoint, arguments: all, result }: Method): MethodEntry {
  const { name, isStatic, operation, role, response } = endpoint;
  const params = all.map((one): FieldEntry => {
    const isGiven = isPassed(one, endpoint);
    return {
      name: one.name,
      from: one.from,
      type: one.type.members,
      required: (isGiven && one.required) || undefined,
      readonly: !isGiven || undefined,
    };
  });
  return {
    name,
    static: isStatic || undefined,
    operation: operationKey(operation),
    role,
    unwrap: response?.unwrap,
    returns: result.type ? `${result.kind}<${textOf(result.type)}>` : result.kind,
    items: result.walked && textOf(result.walked.type),
    params,
  };
}

function classEntries({ name, plan, attributes, methods }: ResourceClass, names: TypeNames): TypeEntry[] {
  const subclasses = plan.subtypes?.classes ?? [];
  return [
    {
      name,
      kind: attributes.length > 0 ? 'resource' : 'group',
      ...names.originOf(name),
      fields: attributes.map(fieldEntry),
      methods: methods.map(methodEntry),
    },
    ...subclasses.map((one): TypeEntry => ({
      name: one.name,
      kind: 'subclass',
      ...names.originOf(one.name),
    })),
  ];
}

function declarationEntry(declaration: TypeDeclaration, names: TypeNames): TypeEntry {
  const { name, kind } = declaration;
  const entry = { name, kind, ...names.originOf(name) };
  if (declaration.kind === 'alias') return { ...entry, type: declaration.type.members };
  // A method's entry lists its parameters.
  return declaration.kind === 'chooser' || declaration.isParams
    ? entry
    : { ...entry, fields: declaration.fields.map(fieldEntry) };
}

/** `authOptions` are the options that `createApi` has for the security schemes. */
export function describeSdk(
  { classes, declarations }: SdkTypes,
  names: TypeNames,
  authOptions: readonly string[],
  { types, resources, operations }: NamingEntries,
): Surface {
  const options = authOptions.map((name): FieldEntry => ({
    name,
    from: `scheme ${name}`,
    type: ['Credential'],
    optional: true,
  }));
  const entries: TypeEntry[] = [
    ...classes.flatMap((one) => classEntries(one, names)),
    ...declarations.map((one) => declarationEntry(one, names)),
    { name: 'ApiOptions', kind: 'interface', from: 'createApi', fields: options },
  ];
  return { config: { types, resources, operations }, schemas: names.usedSchemas(), types: entries };
}
