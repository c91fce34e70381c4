import { transformFile } from '@swc/core';
import * as esbuild from 'esbuild';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vite from 'vite';
import { node, root, scriptsFor } from './project.js';

// Each of these compiles a project's `src` to `out`.

const entries = (folder, options) => scriptsFor(options).map((name) => join(folder, 'src', `${name}.ts`));

export const tsc = (major) => (folder) =>
  node([join(root, `node_modules/typescript-${major}/bin/tsc`)], folder);

export const withEsbuild = (settings) => (folder, options) =>
  esbuild.build({
    entryPoints: entries(folder, options),
    outdir: join(folder, 'out'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    metafile: true,
    logLevel: 'silent',
    ...settings,
  });

export const withSwc = (type) => async (folder, options) => {
  const { experimentalDecorators, emitDecoratorMetadata = false, useDefineForClassFields } = options;
  const decorators = experimentalDecorators
    ? { legacyDecorator: true, decoratorMetadata: emitDecoratorMetadata }
    : { decoratorVersion: '2023-11' };
  const jsc = {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { ...decorators, useDefineForClassFields },
  };
  mkdirSync(join(folder, 'out'));
  for (const name of readdirSync(join(folder, 'src'))) {
    const { code } = await transformFile(join(folder, 'src', name), { jsc, module: { type }, swcrc: false });
    writeFileSync(join(folder, 'out', name.replace(/ts$/, 'js')), code);
  }
};

export const withVite = (folder, options) =>
  vite.build({
    root: folder,
    configFile: false,
    logLevel: 'error',
    build: {
      outDir: 'out',
      rolldownOptions: {
        input: entries(folder, options),
        preserveEntrySignatures: 'strict',
        output: { entryFileNames: '[name].js' },
      },
    },
  });
