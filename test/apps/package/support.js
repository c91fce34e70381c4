import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export const checkout = join(import.meta.dirname, '../../..');

// A user's shell has neither this checkout's tools, its Node among them, nor the settings of a running script.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)|^NODE_TEST/.test(name),
  ),
);
env.PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

/** Runs a command as a user would, and gives what it printed. */
export function run(cwd, command, ...args) {
  const shell = process.platform === 'win32' && command.startsWith('np');
  try {
    return execFileSync(command, args, { cwd, env, shell, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

/** A folder outside the checkout, until the process ends. */
export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kyrie-package-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** `npm pack` in a copy of the checkout with nothing built, so that only its own scripts can fill `dist`. */
export function pack() {
  const copy = emptyFolder();
  const files = run(checkout, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  const deleted = run(checkout, 'git', 'ls-files', '-z', '--deleted').split('\0');
  for (const file of files.split('\0'))
    if (file && !deleted.includes(file)) cpSync(join(checkout, file), join(copy, file));
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'), 'junction');
  return join(copy, run(copy, 'npm', 'pack', '--silent').split('\n').at(-1));
}

/** A new project that has installed Kyrie from `source`, with the quickstart's files in it. */
export function projectWith(source) {
  const folder = emptyFolder();
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    types: ['node'],
    outDir: 'out',
  };
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  cpSync(join(checkout, 'examples/quickstart'), folder, { recursive: true });
  const others = ['typescript@6.0', '@types/node@22', 'json-server@0.17', '@types/json-server@0.14'];
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source, ...others);
  return folder;
}
