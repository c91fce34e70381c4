import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const root = join(import.meta.dirname, '..');

const decorators = {
  legacy: { experimentalDecorators: true },
  'legacy with metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

/** Every pairing of decorators and class fields, as a name and compiler options. */
export const modes = Object.entries(decorators).flatMap(([kind, options]) =>
  [true, false].map((useDefineForClassFields) => [
    `${kind}, ${useDefineForClassFields ? 'class' : 'assigned'} fields`,
    { ...options, useDefineForClassFields },
  ]),
);

/** class-transformer has legacy decorators only. */
export const scriptsFor = (options) => ['script', ...(options.experimentalDecorators ? ['transformed'] : [])];

/** A copy of `app` with a tsconfig of its own, until the test ends. It finds the packages installed here. */
export function project(t, options, type = 'module') {
  mkdirSync(join(root, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(root, '.scratch', 'project-'));
  t.after(() => rmSync(folder, { recursive: true }));
  cpSync(join(root, 'app'), join(folder, 'src'), { recursive: true });
  if (!options.experimentalDecorators) rmSync(join(folder, 'src', 'transformed.ts'));
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    noCheck: true,
    skipLibCheck: true,
    types: [],
    rootDir: 'src',
    outDir: 'out',
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  return folder;
}

/** Runs Node, and gives what it printed. tsc prints its errors there too. */
export async function node(args, cwd) {
  const done = promisify(execFile)(process.execPath, args, { cwd });
  return (await done.catch((error) => Promise.reject(new Error(error.stdout + error.stderr)))).stdout;
}
