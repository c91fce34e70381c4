import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';
import * as vite from 'vite';
import { launchOptions } from '../support/chromium.js';
import { assertBehaves } from './support/api.js';
import { withEsbuild, withVite } from './support/compilers.js';
import { project, scriptsFor } from './support/project.js';

const options = { experimentalDecorators: true, useDefineForClassFields: true };
const browser = await chromium.launch(launchOptions());
after(() => browser.close());

const serving = (folder) => ({ root: folder, configFile: false, logLevel: 'error' });
const loopback = { host: '127.0.0.1', port: 0 };

async function assertBehavesAt(server, extension) {
  const page = await browser.newPage();
  try {
    await page.goto(server.resolvedUrls.local[0]);
    for (const name of scriptsFor(options)) {
      const run = async ([path, url]) => JSON.stringify(await (await import(path)).run(url));
      await assertBehaves(name, (url) => page.evaluate(run, [`./${name}.${extension}`, url]));
    }
  } finally {
    await page.close();
    await server.close();
  }
}

async function assertBuildBehaves(folder) {
  writeFileSync(join(folder, 'out', 'index.html'), '<!doctype html>');
  await assertBehavesAt(
    await vite.preview({ ...serving(folder), build: { outDir: 'out' }, preview: loopback }),
    'js',
  );
}

// class-transformer ships three builds. With two stores in a bundle, Kyrie's is not the one that decorators fill.
for (const [name, settings, stores] of [
  ['its default resolution', {}, ['esm5']],
  [
    "Angular's resolution",
    { conditions: ['es2015', 'module'], mainFields: ['es2015', 'module'] },
    ['esm2015'],
  ],
  ['a store that is not the live one', { mainFields: ['main'] }, ['cjs', 'esm5']],
]) {
  test(`esbuild, with ${name}`, async (t) => {
    const folder = project(t, options);
    const { metafile } = await withEsbuild({ platform: 'browser', ...settings })(folder, options);
    const bundled = Object.keys(metafile.inputs).flatMap(
      (path) => /(\w+)\/storage\.js$/.exec(path)?.[1] ?? [],
    );
    assert.deepEqual(bundled.sort(), stores);
    await assertBuildBehaves(folder);
  });
}

test('a Vite build', async (t) => {
  const folder = project(t, options);
  await withVite(folder, options);
  await assertBuildBehaves(folder);
});

test("Vite's development server", async (t) => {
  const folder = join(project(t, options), 'src');
  const tags = scriptsFor(options).map((name) => `<script type="module" src="./${name}.ts"></script>`);
  writeFileSync(join(folder, 'index.html'), `<!doctype html>${tags.join('')}`);
  const server = await vite.createServer({ ...serving(folder), server: { ...loopback, watch: null } });
  await assertBehavesAt(await server.listen(), 'ts');
});
