import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { node, project, root } from './support/project.js';

const source = `import { Get, Model, Patch, Read, Resource, type Action, type One, type Paged } from 'kyrie';
@Resource()
export class Bolt extends Model<Bolt> {
  @Read() readonly id!: number;
  @Get('/bolts/:idd') static find: One<Bolt, { id: number }>;
  @Patch('/{mill}/bolts/:id', { timeout: 5 }) save!: Action;
  @Get('/bolts') static all: Paged<Bolt>;
}`;

const noSource = (name) =>
  `The path parameter '${name}' has no source: require it in the parameters, or declare an attribute`;
const mistakes = [
  ['5,8', '/bolts/:idd', noSource('idd')],
  ['6,10', '/{mill}/bolts/:id', noSource('mill')],
  ['7,8', '/bolts', 'A Paged member needs the paginate option'],
];

for (const compiler of ['typescript-5', 'typescript-6', 'typescript-7']) {
  for (const experimentalDecorators of [true, false]) {
    const kind = experimentalDecorators ? 'legacy' : 'standard';
    test(`${compiler} reports each mistake in one line, at its path, with ${kind} decorators`, async (t) => {
      const folder = project(t, { experimentalDecorators, noCheck: false, noEmit: true });
      writeFileSync(join(folder, 'src', 'bolt.ts'), source);
      writeFileSync(
        join(folder, 'bolt.json'),
        '{ "extends": "./tsconfig.json", "include": ["src/bolt.ts"] }',
      );
      const args = [
        join(root, 'node_modules', compiler, 'bin', 'tsc'),
        '-p',
        'bolt.json',
        '--pretty',
        'false',
      ];
      const printed = await node(args, folder).catch((error) => error.message);
      assert.deepEqual(
        printed.trim().split(/\r?\n/),
        mistakes.map(
          ([place, path, text]) =>
            `src/bolt.ts(${place}): error TS2345: Argument of type '"${path}"' is not assignable to parameter of type '"${text}"'.`,
        ),
      );
    });
  }
}
