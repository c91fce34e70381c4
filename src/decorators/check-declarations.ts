import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { namingFor } from '../common/naming.js';
import { reservedMembers, reservedStatics } from '../common/reserved-names.js';
import {
  endpointDeclarations,
  isAction,
  reloadAmong,
  type Endpoint,
  type Endpoints,
} from '../endpoint/endpoint.js';
import type { ResourceOptions } from '../endpoint/options.js';
import { attributeDeclarations } from '../model/options.js';
import { attributesOf, idsAmong, type Attribute } from '../model/plan.js';
import { holdersOf, type Class } from '../model/registry.js';

const payloads = ['passed', 'all', 'changed', 'id', 'none'];
const hookNames = ['beforeSave', 'afterSave', 'beforeDestroy', 'afterDestroy', 'afterLoad'];
const choices = {
  payload: payloads,
  returns: ['json', 'text', 'blob', 'stream', 'void', 'response'],
  format: ['json', 'form', 'multipart', 'merge-patch', 'json-patch'],
  answer: ['merge', 'ignore', 'reload'],
  expect: ['one', 'many'],
};

function badChoice(option: string, value: unknown, allowed: string[]): string | undefined {
  if (value === undefined || typeof value === 'function' || allowed.some((choice) => choice === value))
    return undefined;
  return `has the ${option} ${describe(value)}. Use one of: ${allowed.join(', ')}.`;
}

function endpointMistake(
  endpoint: Endpoint,
  attributes: Attribute[],
  members: Endpoints['members'],
): string | undefined {
  const { name, isStatic, verb, path, parts, options } = endpoint;
  const { payload, paginate, stream } = options;
  if ((isStatic ? reservedStatics : reservedMembers).has(name)) return 'takes a reserved name. Rename it.';
  if (!isStatic && attributes.some((attribute) => attribute.name === name)) {
    return 'is both an attribute and an endpoint. Rename one.';
  }
  if (typeof path !== 'string') return "has no path. Give one, as in @Get('/fabrics/:id').";
  if (parts.some((part) => typeof part === 'string' && /[{}]/.test(part))) {
    return `has a stray brace in the path ${path}. Write a parameter as :name, {name} or {+name}.`;
  }
  if (isStatic && (payload === 'all' || payload === 'changed' || payload === 'id')) {
    return `has no record for the payload '${payload}'. Remove "static" or the option.`;
  }
  if (paginate && typeof paginate.next !== 'function')
    return 'needs a paginator, as in paginate: linkHeader().';
  if (stream && (paginate || typeof stream.run !== 'function'))
    return 'needs stream: sse() or stream: ndjson(), without paginate.';
  if (options.answer && (verb === 'GET' || !isAction(endpoint)))
    return 'has the answer option, which is for the write of an Action. Remove it.';
  if (options.answer === 'reload' && !reloadAmong(members))
    return "has answer: 'reload', but the class has no reload. Declare @Get(path) reload!: Action.";
  if (options.expect && (isAction(endpoint) || paginate || stream))
    return 'has the expect option, which is for One and Many. Remove it.';
  return (['payload', 'returns', 'format', 'answer', 'expect'] as const)
    .map((option) => badChoice(option, options[option], choices[option]))
    .find(Boolean);
}

function attributeMistake(attribute: Attribute, attributes: Attribute[]): string | undefined {
  const { name, role, index, readKey, writeKey, type, decode } = attribute;
  if (reservedMembers.has(name)) return `takes a reserved name. Rename it, and give it { key: '${name}' }.`;
  if (attribute.readPath.length === 0 || attribute.writePath.length === 0)
    return 'has an empty key. Give it at least one step.';
  // Two attributes may read one field in different ways.
  const twin = attributes
    .slice(0, index)
    .find((other) =>
      role === 'write'
        ? other.role === role &&
          other.writeKey === writeKey &&
          other.input?.name !== name &&
          attribute.input?.name !== other.name
        : role === 'read' &&
          other.role === role &&
          other.readKey === readKey &&
          !(type ?? decode ?? other.type ?? other.decode),
    );
  return twin && `has the same wire name as ${twin.name}. Give one another key.`;
}

/** Finds a class's mistakes as it is declared, long before its first call. */
export function checkDeclarations(
  type: Class,
  options: ResourceOptions,
  { statics, members }: Endpoints,
): void {
  const refuse = (member: string | undefined, mistake: string | undefined): void => {
    if (mistake) throw new DefinitionError(`${type.name}${member ? `.${member}` : ''} ${mistake}`);
  };
  refuse(undefined, badChoice('keys', options.keys, ['snake_case', 'kebab-case', 'PascalCase']));
  refuse(undefined, badChoice('unknown', options.unknown, ['drop', 'keep']));
  refuse(undefined, badChoice('fileParts', options.fileParts, ['json', 'indices', 'django']));
  for (const [hook, run] of Object.entries(options.hooks ?? {}) as [string, unknown][]) {
    // Each is checked here.
    refuse(undefined, badChoice('hook', hook, hookNames));
    refuse(
      undefined,
      run === undefined || typeof run === 'function' ? undefined : `has a ${hook} hook that is no function.`,
    );
  }
  for (const payload of Object.values(options.payloads ?? {}))
    refuse(undefined, badChoice('payload', payload, payloads));
  for (const holder of holdersOf(type)) {
    const endpoints = endpointDeclarations.own(holder);
    for (const group of [
      attributeDeclarations.own(holder),
      ...[true, false].map((kind) => endpoints.filter(({ isStatic }) => isStatic === kind)),
    ]) {
      const names = group.map(({ name }) => name);
      const repeated = names.find((name, index) => names.indexOf(name) !== index);
      refuse(repeated, repeated && 'is declared twice. Keep one decorator.');
    }
  }
  const attributes = attributesOf(type, namingFor(options.keys) ?? String);
  for (const attribute of attributes) refuse(attribute.name, attributeMistake(attribute, attributes));
  const endpoints = [...statics.values(), ...members.values()];
  for (const endpoint of endpoints) refuse(endpoint.name, endpointMistake(endpoint, attributes, members));
  // A class without endpoints may be a base that leaves the id to its subclasses.
  if (endpoints.length > 0) idsAmong(attributes, type, options);
}
