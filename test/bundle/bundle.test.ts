import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { root } from '../support/compile.js';
import { reply, serve } from '../support/server.js';

/** Gzipped bytes. docs/performance.md has the figure too. */
const budget = 76_000;

/** Bundles a program against `dist`, by the package's own `exports` and `imports`. */
async function bundle(contents: string, conditions: string[], platform: 'browser' | 'node' = 'browser') {
  const { outputFiles, metafile } = await build({
    stdin: { contents, loader: 'ts', resolveDir: root },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: true } },
    conditions: ['module', ...conditions],
    platform,
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs);
  return {
    code: outputFiles[0]!.text,
    files: inputs.filter(([, input]) => input.bytesInOutput > 0).map(([path]) => path),
  };
}

async function run(code: string) {
  const running = promisify(execFile)(process.execPath, ['--input-type=module']);
  running.child.stdin?.end(code);
  return (await running).stdout.trim().split('\n');
}

const oneModel = readFileSync(join(root, 'test/bench/fabric.ts'), 'utf8');

test('a production bundle of one model keeps to its size, and holds nothing that it did not import', async () => {
  const { code, files } = await bundle(oneModel, ['production']);
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(budget);
  const packages = new Set(files.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
  expect([...packages].sort()).toEqual(['class-transformer', 'ky', 'reflect-metadata']);
  const folders = new Set(files.flatMap((path) => /^dist\/([^/]+)\//.exec(path)?.[1] ?? []));
  expect([...folders].sort()).toEqual([
    'client',
    'common',
    'decorators',
    'endpoint',
    'logging',
    'model',
    'pagination',
  ]);
  expect(
    files.filter((path) => /auth\/(bearer|hmac|api-key)|rate-limit|pagination\/cursor/.test(path)),
  ).toEqual([]);
});

test.each([
  ['browser', [], 'checked', 'not followed'],
  ['browser', ['production'], 'unchecked', 'not followed'],
  ['browser', ['workerd', 'worker'], 'checked', 'followed'],
  ['node', [], 'checked', 'followed'],
  ['node', ['production'], 'unchecked', 'followed'],
] as const)(
  'for %s with %j, declarations are %s and redirects %s',
  async (platform, conditions, ...expected) => {
    const { url } = await serve(reply(302, undefined, { location: '/y' }), 'followed');
    const program = `
    import { createClient, Get, Model, Resource } from 'kyrie';
    try {
      @Resource({ id: false }) class Wrong extends Model { @Get('/{') static find; }
      console.log('unchecked');
    } catch (error) {
      console.log(/stray brace/.test(error.message) && 'checked');
    }
    const explain = (error) => /without the browser condition/.test(error.message) && 'not followed';
    console.log(await createClient().get('${url}', { returns: 'text' }).then(({ text }) => text, explain));`;
    expect(await run((await bundle(program, [...conditions], platform)).code)).toEqual(expected);
  },
);
