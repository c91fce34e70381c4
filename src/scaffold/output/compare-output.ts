import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { GenerateError } from '../generate-error.js';
import type { Surface } from '../surface/surface.js';
import { fingerprint, manifestName, manifestText, type Manifest } from './manifest.js';

export type FileState =
  | 'current'
  | 'missing'
  | 'outdated'
  /** Generated earlier, and no longer part of the SDK. */
  | 'obsolete'
  /** Edited by the user, and the generator has nothing new for it. */
  | 'edited'
  | 'edited and outdated'
  | 'edited and obsolete'
  /** In the way of a generated file, and not written by the generator. */
  | 'foreign';

export interface OutputFile {
  readonly path: string;
  readonly state: FileState;
  /** What it should hold; nothing for an obsolete file. */
  readonly text: string | undefined;
}

const statusOf = (path: string) => lstatSync(path, { throwIfNoEntry: false });

/** The fingerprint of what is at a path. A link or a folder has one that no text has. */
function fingerprintAt(path: string): string | undefined {
  const status = statusOf(path);
  return status && (status.isFile() ? fingerprint(readFileSync(path, 'utf8')) : 'not a file');
}

function stateOf(
  found: string | undefined,
  written: string | undefined,
  wanted: string | undefined,
): FileState {
  if (found === wanted) return 'current';
  if (found === undefined) return 'missing';
  if (written === undefined || found === 'not a file') return wanted === undefined ? 'current' : 'foreign';
  if (wanted === undefined) return found === written ? 'obsolete' : 'edited and obsolete';
  if (found === written) return 'outdated';
  return written === wanted ? 'edited' : 'edited and outdated';
}

/** A linked subfolder would lead writes and removals out of the output folder. */
function checkSubfolders(folder: string, paths: readonly string[]): void {
  const subfolders = new Set(paths.map((path) => dirname(path)));
  for (const subfolder of subfolders) {
    if (subfolder === '.') continue;
    subfolders.add(dirname(subfolder));
    const path = join(folder, subfolder);
    if (statusOf(path)?.isDirectory() === false)
      throw new GenerateError(`${path}: is a file or a link; expected a folder`);
  }
}

/** Compares the folder with the files that it should hold. The manifest comes last. */
export function compareOutput(
  folder: string,
  files: ReadonlyMap<string, string>,
  names: Surface,
  { files: manifest, earlier }: Manifest,
): OutputFile[] {
  const paths = [...new Set([...files.keys(), ...manifest.keys()])]
    .filter((path) => path !== manifestName)
    .sort();
  checkSubfolders(folder, paths);
  const compared = paths.map((path) => {
    const text = files.get(path);
    const wanted = text === undefined ? undefined : fingerprint(text);
    return { path, text, state: stateOf(fingerprintAt(join(folder, path)), manifest.get(path), wanted) };
  });
  // By content, so that a formatter may lay the manifest out as it likes.
  const isCurrent =
    earlier?.isRecovered === false &&
    JSON.stringify(earlier.surface) === JSON.stringify(names) &&
    manifest.size === files.size &&
    [...files].every(([path, text]) => manifest.get(path) === fingerprint(text));
  const state = isCurrent ? 'current' : manifest.size === 0 ? 'missing' : 'outdated';
  return [...compared, { path: manifestName, text: manifestText(files, names), state }];
}
