import { describe, test } from 'node:test';
import { assertBehaves } from './support/api.js';
import { tsc, withEsbuild, withSwc, withVite } from './support/compilers.js';
import { modes, node, project, scriptsFor } from './support/project.js';

const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
const checked = { noCheck: false };
const withoutMetadata = modes.filter(([, options]) => !options.emitDecoratorMetadata);
const tscModes = [
  ...modes,
  ['CommonJS, legacy', legacy, 'commonjs'],
  ['ES2020, legacy', { ...legacy, target: 'ES2020', lib: ['ES2022', 'DOM'] }],
  ['type-checked, legacy', { ...legacy, ...checked, verbatimModuleSyntax: true, skipLibCheck: false }],
  ['type-checked, standard, CommonJS', { ...checked, exactOptionalPropertyTypes: true }, 'commonjs'],
];

const toolchains = {
  'tsc 5.9': [tsc(5), tscModes],
  'tsc 6': [tsc(6), tscModes],
  'tsc 7': [tsc(7), tscModes],
  'esbuild, minified': [withEsbuild({ platform: 'node' }), withoutMetadata],
  'esbuild, minified for ES2020': [withEsbuild({ platform: 'node', target: 'es2020' }), withoutMetadata],
  SWC: [withSwc('es6'), modes],
  'SWC to CommonJS': [withSwc('commonjs'), modes.map((mode) => [...mode, 'commonjs'])],
  // Vite leaves standard decorators as they are.
  Vite: [withVite, modes.filter(([, options]) => options.experimentalDecorators)],
};

/** All that may differ between toolchains. */
function quirks(toolchain, { experimentalDecorators, emitDecoratorMetadata = false }) {
  const keepsWrittenClass = toolchain.startsWith(experimentalDecorators ? 'SWC' : 'esbuild');
  return { infersTypes: emitDecoratorMetadata, newByOwnName: keepsWrittenClass ? 'is refused' : 'works' };
}

/** Each script has a process to itself, so that nothing it needs was loaded by another. */
function runIn(folder, name, { type = 'module', hold = '', flags = [] }) {
  const load = type === 'commonjs' ? `require('./out/${name}.js')` : `(await import('./out/${name}.js'))`;
  const code = `${load}.run(process.argv[1], ${hold}).then((seen) => console.log(JSON.stringify(seen)))`;
  return (url) => node([...flags, `--input-type=${type}`, '-e', code, url], folder);
}

for (const [toolchain, [compile, itsModes]] of Object.entries(toolchains)) {
  describe(toolchain, { concurrency: 2 }, () => {
    for (const [mode, options, type = 'module'] of itsModes) {
      test(mode, async (t) => {
        const folder = project(t, options, type);
        await compile(folder, options);
        for (const name of scriptsFor(options)) {
          await assertBehaves(
            name,
            runIn(folder, name, { type }),
            name === 'script' && quirks(toolchain, options),
          );
        }
      });
    }
  });
}

test("records inside Vue's reactive", async (t) => {
  const folder = project(t, {});
  await tsc(7)(folder);
  await assertBehaves('script', runIn(folder, 'script', { hold: "(await import('vue')).reactive" }));
});

test('models in two files load in either order, with emitted metadata', async (t) => {
  const folder = project(t, legacy);
  await tsc(7)(folder);
  const millFirst = runIn(folder, 'script', { flags: ['--import=./out/mill.js'] });
  await assertBehaves('script', millFirst, { infersTypes: true });
});
