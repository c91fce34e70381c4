import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt } from '../../common/attempt.js';
import { ownProperty } from '../../common/plain-object.js';
import { jsonText } from '../emit/package-files.js';
import type { Manifest } from './manifest.js';

function enclosingPackage(folder: string): unknown {
  const parent = dirname(folder);
  if (parent === folder) return { type: 'module' };
  const file = join(parent, 'package.json');
  if (!existsSync(file)) return enclosingPackage(parent);
  return attempt((): unknown => JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')));
}

/**
 * The files, with a `package.json` that lets a bundler drop the classes that a program doesn't use. It repeats the
 * module type of the project, which it would otherwise reset.
 */
export function withSideEffectsFlag(
  folder: string,
  files: ReadonlyMap<string, string>,
  manifest: Manifest,
): ReadonlyMap<string, string> {
  const isUsers = !manifest.files.has('package.json') && existsSync(join(folder, 'package.json'));
  const project = enclosingPackage(resolve(folder));
  if (files.has('package.json') || isUsers || ownProperty(project, 'sideEffects') === false) return files;
  const type = ['module', 'commonjs'].find((one) => one === ownProperty(project, 'type'));
  return new Map(files).set('package.json', jsonText({ type, sideEffects: false }));
}
