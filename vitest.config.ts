import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { defineConfig, type Plugin } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

const legacy = { experimentalDecorators: true };
const modes: Record<string, ts.CompilerOptions> = {
  'legacy, class fields': { ...legacy, useDefineForClassFields: true },
  'legacy, assigned fields, metadata': {
    ...legacy,
    useDefineForClassFields: false,
    emitDecoratorMetadata: true,
  },
  'legacy, second store': { ...legacy, useDefineForClassFields: true },
  'standard, class fields': { useDefineForClassFields: true },
  'standard, assigned fields': { useDefineForClassFields: false },
};

/** Compiles tests with tsc, so that each decorator mode is the real compiler's output. */
export function compileWith(options: ts.CompilerOptions): Plugin {
  const compilerOptions = {
    ...options,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    sourceMap: true,
  };
  return {
    name: 'decorator-mode',
    enforce: 'pre',
    transform(code, fileName) {
      if (!fileName.endsWith('.ts') || fileName.startsWith(source)) return undefined;
      const { outputText, sourceMapText } = ts.transpileModule(code, { compilerOptions, fileName });
      return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
    },
  };
}

// As in a bundle with two copies of class-transformer's store, where no class may skip class-transformer.
const secondStore = {
  find: '#transformer-store',
  replacement: fileURLToPath(new URL('test/support/second-store.ts', import.meta.url)),
};

const modelTests = ['test/{decorators,endpoint,model}/**/*.test.ts'];

export default defineConfig({
  resolve: {
    alias: [
      { find: '#check-declarations', replacement: `${source}/decorators/check-declarations.ts` },
      { find: '#node-fetch', replacement: `${source}/client/transport/node-fetch.ts` },
      { find: '#redirected-request', replacement: `${source}/client/send/redirected-request.ts` },
      { find: /^kyrie$/, replacement: `${source}/index.ts` },
      { find: /^kyrie\/([\w/-]+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // Loading the library anew for each file would take as long as the tests do.
    isolate: false,
    projects: Object.entries(modes).map(([name, options], index) => ({
      extends: true,
      resolve: { alias: name.includes('second store') ? [secondStore] : [] },
      plugins: [compileWith(options)],
      test: {
        name,
        include: index === 0 ? ['test/**/*.test.ts'] : modelTests,
        exclude: [
          '**/node_modules/**',
          'test/{apps,bench,servers}/**',
          // class-transformer and class-validator have legacy decorators only.
          ...(options.experimentalDecorators ? [] : ['**/*.legacy.test.ts']),
        ],
      },
    })),
  },
});
