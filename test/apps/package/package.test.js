import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { checkout, emptyFolder, pack, projectWith, run } from './support.js';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const tool = (...args) => run(import.meta.dirname, 'npm', 'exec', '--no', '--', ...args);
const evaluate = (project, type, code) => run(project, 'node', `--input-type=${type}`, '-e', code);

function assertQuickstartRuns(project) {
  run(project, 'npm', 'exec', '--no', '--', 'tsc');
  const printed = run(project, 'node', 'out/main.js');
  assert.match(printed, /POST \/fabrics \{"name":"habotai".*→ 201/);
  assert.match(printed, /PATCH \/fabrics\/4 \{"tags":\["soft"\]\} → 200/);
  assert.match(printed, /_page=2.*→ 200\s+loden/);
  assert.match(printed, /DELETE \/fabrics\/4 → 200[^]*NotFoundError/);
}

function assertCommandRuns(project) {
  writeFileSync(join(project, 'sample.json'), '{ "id": 1, "name": "silk" }');
  const args = ['generate', 'sample.json', '--name', 'Bolt', '--path', '/bolts', '--out', 'sdk'];
  run(project, 'npm', 'exec', '--no', '--', 'kyrie', ...args);
  assert.ok(readdirSync(join(project, 'sdk'), { recursive: true }).some((file) => file.endsWith('bolt.ts')));
}

describe('the tarball', () => {
  let tarball, project;
  before(() => {
    tarball = pack();
    project = projectWith(tarball);
  });

  test('passes publint', () => void tool('publint', 'run', tarball, '--strict'));

  // The package is ESM, and every Node that it supports can require that.
  test('passes attw', () => void tool('attw', tarball, '--ignore-rules', 'cjs-resolves-to-esm'));

  test('holds the library, its README and its licence, and nothing else', () => {
    const held = readdirSync(join(project, 'node_modules/kyrie')).filter((name) => name !== 'node_modules');
    assert.deepEqual(held.sort(), [
      'LICENSE',
      'README.md',
      'config.schema.json',
      'dist',
      'package.json',
      'src',
    ]);
  });

  test('runs the quickstart in a new project', () => assertQuickstartRuns(project));
  test('runs its command', () => assertCommandRuns(project));

  test('writes an SDK that npm packs, and that a new project installs and calls', () => {
    const config = {
      input: join(checkout, 'examples/generated-sdk/openapi.yaml'),
      out: 'mill',
      package: '@mill/sdk',
    };
    writeFileSync(join(project, 'kyrie.config.json'), JSON.stringify(config));
    run(project, 'npm', 'exec', '--no', '--', 'kyrie', 'generate');
    const sdk = run(join(project, 'mill'), 'npm', 'pack', '--silent', '--pack-destination', '..');
    run(project, 'npm', 'exec', '--no', '--', 'kyrie', 'generate', '--check');
    rmSync(join(project, 'mill'), { recursive: true });

    const consumer = emptyFolder();
    writeFileSync(join(consumer, 'package.json'), '{ "private": true }');
    for (const source of [tarball, join(project, sdk)])
      run(consumer, 'npm', 'install', '--no-audit', '--no-fund', source);
    const call = `import { createApi } from '@mill/sdk';
      const fetch = async ({ url }) => Response.json({ id: 1, name: url });
      console.log((await createApi({ baseUrl: 'http://127.0.0.1:9', fetch }).Fabric.find({ id: 1 })).name);`;
    assert.equal(evaluate(consumer, 'module', call), 'http://127.0.0.1:9/fabrics/1');
    assert.ok(readdirSync(join(consumer, 'node_modules/@mill/sdk/dist')).includes('index.d.ts'));
  });

  test('installs no optional peer', () => {
    const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
    assert.deepEqual(
      Object.keys(manifest.peerDependencies).filter((name) => `node_modules/${name}` in packages),
      [],
    );
  });

  test('imports only the core and its three dependencies', () => {
    const hook = JSON.stringify(new URL('note-imports.js', import.meta.url));
    const code = `(await import('node:module')).register(${hook}); await import('kyrie');`;
    const urls = evaluate(project, 'module', code).split('\n');
    const packages = new Set(urls.map((url) => /.*node_modules\/([^/]+)/.exec(url)?.[1] ?? url));
    assert.deepEqual([...packages].sort(), ['class-transformer', 'ky', 'kyrie', 'reflect-metadata']);
    assert.deepEqual(
      urls.filter((url) => /kyrie\/dist\/(scaffold|node|testing|otel|nest|angular)\//.test(url)),
      [],
    );
  });

  test('names the optional package that oauth2 or sse lacks, and ndjson needs none', () => {
    const code = `const { createClient, Get, Model, Resource } = await import('kyrie');
      const { ndjson, sse } = await import('kyrie/streams');
      const client = createClient({ baseUrl: 'https://api.example.com', fetch: async () => new Response('1') });
      class Feed extends Model {}
      Get('/', { stream: ndjson(), returns: 'json' })(Feed, 'lines');
      Get('/', { stream: sse(), returns: 'json' })(Feed, 'events');
      const Feeds = Resource({ client, id: false })(Feed);
      console.log((await Feeds.lines().next()).value);
      for (const attempt of [() => Feeds.events().next(), () => import('kyrie/oauth')])
        await attempt().catch(({ message }) => console.log(message));`;
    const [line, withoutParser, withoutOauth] = evaluate(project, 'module', code).split('\n');
    assert.match(line, /1/);
    assert.equal(withoutParser, 'sse() needs a package: npm install eventsource-parser');
    assert.match(withoutOauth, /Cannot find package 'oauth4webapi'/);
  });

  for (const name of ['kyrie', 'kyrie/node', 'kyrie/streams', 'kyrie/testing']) {
    test(`require and import give the same ${name}`, () => {
      const code = `const required = require('${name}');
        import('${name}').then((imported) => console.log(Object.keys(imported).map((key) => imported[key] === required[key]).join()));`;
      assert.match(evaluate(project, 'commonjs', code), /^true(,true)*$/);
    });
  }
});

// This installs the last commit, without what has changed since.
describe('a git URL', () => {
  let project;
  before(() => void (project = projectWith(`git+${pathToFileURL(checkout).href}`)));

  test('runs the quickstart in a new project', () => assertQuickstartRuns(project));
  test('runs its command', () => assertCommandRuns(project));
});
