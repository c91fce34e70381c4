import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';

const repository = fileURLToPath(new URL('../../..', import.meta.url));
const tsc = createRequire(join(repository, 'package.json')).resolve('typescript/bin/tsc');

export const inPackage = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export const decoratorModes = {
  standard: {},
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
};

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  assert.equal(status, 0, (stdout + stderr).slice(0, 4000));
}

/** A user's project with the built Kyrie installed, which lasts as long as the test file. */
export function createProject() {
  const root = mkdtempSync(join(tmpdir(), 'kyrie-openapi-'));
  after(() => rmSync(root, { recursive: true, force: true }));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(repository, join(root, 'node_modules/kyrie'), 'junction');
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  return {
    /** Returns the report. The README's first call becomes a file, so that it is compiled too. */
    generate(document, name, ...args) {
      const [out, report] = [join(root, 'src', name), join(root, `${name}.json`)];
      node(
        join(repository, 'dist/scaffold/bin.js'),
        'generate',
        document,
        '--out',
        out,
        '--report',
        report,
        ...args,
      );
      const [, snippet] = /^```ts\n(.*?)^```$/ms.exec(readFileSync(join(out, 'README.md'), 'utf8'));
      writeFileSync(join(out, 'first-call.ts'), snippet);
      return readJson(report);
    },
    init(document, name) {
      const [out, config] = [join(root, 'src', name), join(root, `${name}.config.json`)];
      node(join(repository, 'dist/scaffold/bin.js'), 'init', document, '--out', out, '--config', config);
    },
    write: (path, text) => writeFileSync(join(root, path), text),
    compile(mode) {
      const compilerOptions = {
        ...{
          target: 'ES2022',
          module: 'NodeNext',
          types: [],
          rootDir: 'src',
          outDir: mode,
          skipLibCheck: true,
        },
        ...{
          strict: true,
          noUnusedLocals: true,
          exactOptionalPropertyTypes: true,
          verbatimModuleSyntax: true,
        },
        ...{ noImplicitOverride: true, declaration: true, ...decoratorModes[mode] },
      };
      writeFileSync(join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
      node(tsc, '-p', root);
    },
    load: (mode, name, file = 'index.js') => import(pathToFileURL(join(root, mode, name, file))),
    folderOf: (name) => join(root, 'src', name),
  };
}

/** Serves on a free loopback port until the test ends. */
export async function serve(context, handle) {
  const server = createServer(async (request, response) => {
    handle(request, Buffer.concat(await request.toArray()).toString(), response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  context.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
