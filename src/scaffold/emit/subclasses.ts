import { docComment } from '../code/doc-comment.js';
import { block, oneLine } from '../code/layout.js';
import { quoted } from '../code/literals.js';
import type { Subtype } from '../plan/class-plan.js';
import type { ResourceClass } from '../types/sdk-types.js';
import { fieldDecorator, typed, type Context } from './fields.js';

type Attribute = ResourceClass['attributes'][number];

export const subtypeChooser = 'subtypeOf';

const narrowed = ({ name, isReadOnly }: Attribute, members: readonly string[]) =>
  typed(`declare ${isReadOnly ? 'readonly ' : ''}${name}:`, members, '  ');

function subclassText(
  subtype: Subtype,
  discriminator: Attribute,
  owner: ResourceClass,
  context: Context,
): string {
  const values = subtype.values.map(quoted);
  const [only, other] = values;
  const marker =
    discriminator.decorator === 'Write' && only !== undefined && other === undefined
      ? `  ${oneLine(fieldDecorator(discriminator, context))} override ${discriminator.name} = ${only} as const;`
      : narrowed(discriminator, values);
  const promised = owner.attributes
    .filter((one) => one !== discriminator && !one.required && !one.isSendOnly)
    .filter(({ key }) => subtype.requiredKeys.includes(key))
    .map((one) => narrowed(one, one.type.members));
  const body = block(`export class ${subtype.name} extends ${owner.name}`, [marker, ...promised]);
  return `${docComment(subtype)}@${context.file.kyrie('Resource')}()\n${body}`;
}

/** A resource's subclasses and the function that picks one. They share its file, so that it always loads first. */
export function subclassTexts(owner: ResourceClass, context: Context): string[] {
  const { attribute, classes = [] } = owner.plan.subtypes ?? {};
  const discriminator = owner.attributes.find(({ name }) => name === attribute);
  if (!discriminator) return [];
  const chooser = [
    `function ${subtypeChooser}(wire: Record<string, unknown>): typeof ${owner.name} {`,
    `  switch (wire[${quoted(discriminator.key)}]) {`,
    ...classes.flatMap(({ name, values }) => [
      ...values.map((value) => `    case ${quoted(value)}:`),
      `      return ${name};`,
    ]),
    '    default:',
    `      return ${owner.name};`,
    '  }',
    '}',
  ];
  return [...classes.map((one) => subclassText(one, discriminator, owner, context)), chooser.join('\n')];
}
