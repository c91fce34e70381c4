import { docComment } from '../code/doc-comment.js';
import { block, guarded } from '../code/layout.js';
import { quoted } from '../code/literals.js';
import type { Chooser, Declaration, Structure, TypeDeclaration } from '../types/declaration.js';
import { plainType, unionOf } from '../types/type-refs.js';
import { classField, interfaceField, typed, type Context } from './fields.js';
import type { SourceFile } from './source-file.js';

/** The compiler holds declared properties to an index signature too. */
function indexSignature({ others, fields }: Structure, file: SourceFile): string[] {
  if (!others) return [];
  const absent = fields.some(({ required }) => !required) ? [plainType('undefined')] : [];
  const type = unionOf([others, ...fields.map((field) => field.type), ...absent]);
  file.type(type);
  return [typed('[key: string]:', type.members, '  ')];
}

function chooserText({ name, discriminator, cases, fallback }: Chooser, file: SourceFile): string {
  const returned = (target: Declaration | undefined) =>
    `return ${target ? file.value(target) : 'undefined'};`;
  const has = (keys: readonly string[]) => keys.map((key) => `${quoted(key)} in value`).join(' || ');
  const branches = discriminator
    ? [
        'const fields: Partial<Record<string, unknown>> = { ...value };',
        `switch (String(${discriminator.map((key) => `fields[${quoted(key)}]`).join(' ?? ')})) {`,
        ...cases.flatMap(({ when, target }) => [
          ...when.map((value) => `  case ${quoted(value)}:`),
          `    ${returned(target)}`,
        ]),
        '  default:',
        `    ${returned(fallback)}`,
        '}',
      ]
    : [
        ...cases.map(({ when, target }) => guarded(has(when), returned(target)).trimStart()),
        returned(fallback),
      ];
  const lines = ["if (typeof value !== 'object' || value === null) return undefined;", ...branches];
  return [`export function ${name}(value: unknown) {`, ...lines.map((line) => `  ${line}`), '}'].join('\n');
}

export function declarationText(declaration: TypeDeclaration, context: Context): string {
  const { file } = context;
  if (declaration.kind === 'chooser') return chooserText(declaration, file);
  const comment = docComment(declaration);
  const { name } = declaration;
  if (declaration.kind === 'alias') {
    file.type(declaration.type);
    return comment + typed(`export type ${name} =`, declaration.type.members, '');
  }
  const { kind, fields } = declaration;
  const members = fields.map((field) =>
    kind === 'class' ? classField(field, declaration, context) : interfaceField(field, file),
  );
  const marker = declaration.keepsUnknown ? ["  static readonly unknown = 'keep';"] : [];
  return comment + block(`export ${kind} ${name}`, marker, members, indexSignature(declaration, file));
}
