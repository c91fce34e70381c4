import { docComment } from '../code/doc-comment.js';
import {
  between,
  braced,
  callWith,
  fits,
  layOut,
  listOf,
  objectOf,
  oneLine,
  type Code,
  type Entries,
} from '../code/layout.js';
import { propertyKey, quoted } from '../code/literals.js';
import type { ConfigEntries } from '../config/config.js';
import type { Keys } from '../names/key-style.js';
import type { Attribute } from '../plan/class-plan.js';
import type { SendRule } from '../plan/input-form.js';
import type { Declaration, Field, TypeRef } from '../types/declaration.js';
import type { ImportCycles } from './import-cycles.js';
import type { SourceFile } from './source-file.js';

/** What the parts of a file are written with. */
export interface Context {
  readonly file: SourceFile;
  readonly keys: Keys;
  readonly config: ConfigEntries;
  readonly cycles: ImportCycles;
  /** The `unwrap` option of each class. */
  readonly envelopes: ReadonlyMap<Declaration, string | undefined>;
}

/** `head` and a type, with a long union one member to a line. */
export function typed(head: string, members: readonly string[], indent: string): string {
  const line = `${indent}${head} ${members.join(' | ')};`;
  if (fits(line) || members.length === 1) return line;
  const below = `${indent}  ${members.join(' | ')};`;
  return `${indent}${head}\n${fits(below) ? below : `${members.map((member) => `${indent}  | ${member}`).join('\n')};`}`;
}

/** The options that attributes and parameters share. */
export function conversionOptions({ type: { conversion }, isSecret }: Field, file: SourceFile): Entries {
  return {
    type: conversion && file.converter(conversion),
    dateOnly: conversion?.isDateOnly ? 'true' : undefined,
    secret: isSecret ? 'true' : undefined,
  };
}

function keyOption(
  { name, key, writeKey = key, isSendOnly, source }: Field & Partial<Attribute>,
  { naming }: Keys,
): Code | undefined {
  if (source) return source.length > 1 ? listOf(source.map(quoted)) : quoted(source.join());
  if (isSendOnly) return objectOf({ write: quoted(key) });
  if (writeKey !== key) return objectOf({ read: quoted(key), write: quoted(writeKey) });
  return naming(name) === key ? undefined : quoted(key);
}

function ruleCode(rule: SendRule): Code {
  if (typeof rule !== 'object') return rule === false ? 'false' : quoted(rule);
  // A literal `__proto__` key would set the prototype.
  return braced(
    [...rule].map(([key, inner]) =>
      between(`${key === '__proto__' ? `[${quoted(key)}]` : propertyKey(key)}: `, ruleCode(inner)),
    ),
  );
}

function inputOption(
  { name, accepts, rule, isResent }: NonNullable<Attribute['input']>,
  file: SourceFile,
): Code {
  return callWith(file.kyrie('sendAs'), [quoted(name)], {
    accepts: accepts && listOf(accepts.map(quoted)),
    pick: rule === undefined ? undefined : ruleCode(rule),
    resend: isResent ? 'true' : undefined,
  });
}

function membersOf(type: TypeRef, owner: Declaration, { file, cycles }: Context): readonly string[] {
  file.type(type);
  // Emitted metadata reads the class of a `T` or `T | null` at once, when it may not have loaded yet.
  const present = type.members.filter((member) => member !== 'null');
  const [used] = type.uses;
  const isClass = used && (used.kind === 'class' || used.kind === 'resource') && present.join() === used.name;
  if (!isClass || !cycles.joins(used, owner)) return type.members;
  return type.members.map((member) =>
    member === used.name ? `${file.kyrieType('Ref')}<${member}>` : member,
  );
}

export function fieldDecorator(field: Field & Partial<Attribute>, { file, keys }: Context): Code {
  const { isReadOnly, decorator = isReadOnly ? 'Read' : 'Write' } = field;
  const options =
    decorator === 'Param'
      ? { key: field.source && keyOption(field, keys) }
      : {
          key: keyOption(field, keys),
          ...conversionOptions(field, file),
          on: field.isCreateOnly ? quoted('create') : undefined,
          input: field.input && inputOption(field.input, file),
        };
  return callWith(`@${file.kyrie(decorator)}`, [], options);
}

export function classField(field: Field & Partial<Attribute>, owner: Declaration, context: Context): string {
  const { name, required, isReadOnly } = field;
  const call = fieldDecorator(field, context);
  const head = `${isReadOnly ? 'readonly ' : ''}${name}${required ? '!' : '?'}:`;
  const members = membersOf(field.type, owner, context);
  const line = `  ${oneLine(call)} ${head} ${members.join(' | ')};`;
  return (
    docComment(field, '  ') + (fits(line) ? line : `${layOut(call, '  ')}\n${typed(head, members, '  ')}`)
  );
}

export function interfaceField(field: Field, file: SourceFile): string {
  const { name, required, isReadOnly, type } = field;
  file.type(type);
  const head = `${isReadOnly ? 'readonly ' : ''}${propertyKey(name)}${required ? '' : '?'}:`;
  return docComment(field, '  ') + typed(head, type.members, '  ');
}
