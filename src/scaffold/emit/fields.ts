import { docComment } from '../code/doc-comment.js';
import { callWith, fits, layOut, objectOf, oneLine, type Code, type Entries } from '../code/layout.js';
import { propertyKey, quoted } from '../code/literals.js';
import type { Keys } from '../names/key-style.js';
import type { Attribute } from '../plan/class-plan.js';
import type { Declaration, Field, TypeRef } from '../types/declaration.js';
import type { ImportCycles } from './import-cycles.js';
import type { SourceFile } from './source-file.js';

/** What the parts of a file are written with. */
export interface Context {
  readonly file: SourceFile;
  readonly keys: Keys;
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
  { name, key, writeKey = key, isSendOnly }: Field & Partial<Attribute>,
  { naming }: Keys,
): Code | undefined {
  if (isSendOnly) return objectOf({ write: quoted(key) });
  if (writeKey !== key) return objectOf({ read: quoted(key), write: quoted(writeKey) });
  return naming(name) === key ? undefined : quoted(key);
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
      ? {}
      : {
          key: keyOption(field, keys),
          ...conversionOptions(field, file),
          on: field.isCreateOnly ? quoted('create') : undefined,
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
