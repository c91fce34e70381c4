import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../common/attempt.js';
import { isList, isObject, ownProperty } from '../../common/plain-object.js';
import type { Earlier } from '../build-sdk.js';
import { causeOf, GenerateError } from '../generate-error.js';
import { isSurface } from '../surface/check-surface.js';
import { recoverSurface } from '../surface/recover.js';
import type { Surface } from '../surface/surface.js';

export const manifestName = '.kyrie-manifest.json';

/** Raise this only for a change that earlier releases would misread, and go on reading every earlier format. */
const format = 2;

export interface Manifest {
  /** The fingerprint of each file as it was generated, by its path in the output folder. */
  readonly files: ReadonlyMap<string, string>;
  /** The names that those files have. */
  readonly earlier: Earlier | undefined;
}

/** Git on Windows changes line ends, and editors add a byte-order mark; neither is an edit. */
export function fingerprint(text: string): string {
  const plain = text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  return createHash('sha256').update(plain).digest('hex');
}

const staysInside = (path: string) => path.split('/').every((part) => !/^\.*$|[\\:\0]/.test(part));

/** Format 1 has no names, so they are read from the files that are still as they were generated. */
function recoverNames(folder: string, files: Manifest['files']): Earlier {
  const sources = [...files].flatMap(([path, hash]) => {
    const text = /^(models|resources)\/.*\.ts$/.test(path)
      ? attempt(() => readFileSync(join(folder, path), 'utf8'))
      : undefined;
    return text !== undefined && fingerprint(text) === hash ? text : [];
  });
  const surface = recoverSurface(sources);
  return { surface: isSurface(surface) ? surface : recoverSurface([]), isRecovered: true };
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, manifestName);
  const damaged = (cause: string) =>
    new GenerateError(`${file}: ${cause}; restore it from version control, or generate into an empty folder`);
  let stored: unknown;
  try {
    stored = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    if (error instanceof SyntaxError) throw damaged('not valid JSON');
    if (ownProperty(error, 'code') === 'ENOENT') return { files: new Map(), earlier: undefined };
    throw new GenerateError(`${file}: ${causeOf(error)}`);
  }
  const [version, hashes, names] = ['format', 'files', 'names'].map((key) => ownProperty(stored, key));
  if (typeof version === 'number' && version > format) {
    throw new GenerateError(
      `${file}: written by a newer Kyrie in format ${version}, and this one reads up to format ${format}; upgrade kyrie`,
    );
  }
  if ((version !== 1 && version !== format) || !isObject(hashes))
    throw damaged('not a manifest that Kyrie wrote');
  const entries = Object.entries(hashes).map(([path, hash]): [string, string] => {
    if (typeof hash !== 'string' || !staysInside(path)) throw damaged(`the entry "${path}" is not valid`);
    return [path, hash];
  });
  const files = new Map(entries);
  if (version === 1) return { files, earlier: recoverNames(folder, files) };
  if (names === undefined) return { files, earlier: undefined };
  if (!isSurface(names)) throw damaged('its names are not valid');
  return { files, earlier: { surface: names, isRecovered: false } };
}

/** Whether a value holds a list of objects, at any depth. */
const holdsEntries = (value: unknown): boolean =>
  isList(value) ? value.some(isObject) : isObject(value) && Object.values(value).some(holdsEntries);

/** JSON with one name to a line, so that a change of the API is a small difference in version control. */
function layOut(value: unknown, indent: string, isOpen = holdsEntries(value)): string {
  if (!isOpen || !(isList(value) || isObject(value))) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = isList(value)
    ? value.map((item) => layOut(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined
          ? []
          : `${JSON.stringify(key)}: ${layOut(item, inner, indent === '' || holdsEntries(item))}`,
      );
  const [open, close] = isList(value) ? '[]' : '{}';
  return `${open ?? ''}\n${lines.map((line) => inner + line).join(',\n')}\n${indent}${close ?? ''}`;
}

export function manifestText(files: ReadonlyMap<string, string>, names: Surface): string {
  const entries = [...files.keys()].sort().map((path) => [path, fingerprint(files.get(path) ?? '')] as const);
  return `${layOut({ format, files: Object.fromEntries(entries), names }, '', true)}\n`;
}
