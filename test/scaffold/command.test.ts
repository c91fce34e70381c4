import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { givesNothing, openapi, things } from './documents.js';
import { kyrie, sdkFor, Workspace } from './workspace.js';

const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const manifest = JSON.parse(readFileSync(inRepository('package.json'), 'utf8')) as {
  version: string;
  bin: { kyrie: string };
};

const call = (operationId: string, tag: string) => ({ get: { operationId, tags: [tag], ...givesNothing } });
const shop = openapi({ '/a': call('a', 'Looms'), '/a/b': call('b', 'Dyes'), '/ab': call('c', 'Yarn') });

test('the built command reads standard input', async () => {
  const workspace = new Workspace();
  const args = [inRepository(manifest.bin.kyrie), 'generate', '-', '--out', workspace.out];

  const { status, stderr } = spawnSync(process.execPath, args, {
    input: JSON.stringify(things()),
    encoding: 'utf8',
  });

  expect([status, stderr]).toEqual([0, '']);
  expect(workspace.files()).toEqual((await sdkFor(things())).files);
});

test('--help and --version', async () => {
  expect((await kyrie('generate', '--help')).stdout).toContain('kyrie generate SPEC --out DIR');
  expect(await kyrie('--version')).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' });
});

test.each([
  ['', 'No command'],
  ['generat a', 'Unknown command "generat"'],
  ['generate a', '--out is missing'],
  ['generate a --out=', '--out is empty'],
  ['generate a b --out c', 'one input only'],
  ['generate a --out b --forse', "Unknown option '--forse'"],
  ['generate a --out b --name C', 'both --name and --path'],
])('"kyrie %s" is a usage error', async (line, cause) => {
  const { code, stderr } = await kyrie(...line.split(' ').filter(Boolean));

  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

test.each([
  [['--only', 'looms'], ['/a']],
  [
    ['--only', '/a'],
    ['/a', '/a/b'],
  ],
  [
    ['--only', 'dyes,/ab'],
    ['/a/b', '/ab'],
  ],
  [
    ['--only', 'Looms', '--only', 'Yarn'],
    ['/a', '/ab'],
  ],
])('%j picks %j', async (args, paths) => {
  expect((await sdkFor(shop, ...args)).operations.map(({ path }) => path)).toEqual(paths);
});

test('--only with an unknown tag lists the tags', async () => {
  expect((await new Workspace().generate(shop, '--only', 'loom')).stderr).toContain(
    'the tags are Dyes, Looms, Yarn',
  );
});

test('--report says where each operation is', async () => {
  const { operations } = await sdkFor(things());

  expect(operations).toContainEqual({
    method: 'PATCH',
    path: '/things/{id}',
    class: 'Thing',
    member: 'save',
    static: false,
  });
});
