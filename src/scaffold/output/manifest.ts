import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isObject, own } from '../../common/plain-object.js';
import { causeOf, GenerateError } from '../generate-error.js';

export const manifestName = '.kyrie-manifest.json';

/** Raise this only for a change that earlier releases would misread, and go on reading every earlier format. */
const format = 1;

/** The fingerprint of each file as it was generated, by its path in the output folder. */
export type Manifest = ReadonlyMap<string, string>;

/** Git on Windows changes line ends, and editors add a byte-order mark; neither is an edit. */
export function fingerprint(text: string): string {
  const plain = text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  return createHash('sha256').update(plain).digest('hex');
}

const staysInside = (path: string) => path.split('/').every((part) => !/^\.*$|[\\:\0]/.test(part));

export function readManifest(folder: string): Manifest {
  const file = join(folder, manifestName);
  const damaged = (cause: string) =>
    new GenerateError(`${file}: ${cause}; restore it from version control, or generate into an empty folder`);
  let stored: unknown;
  try {
    stored = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    if (error instanceof SyntaxError) throw damaged('not valid JSON');
    if (own(error, 'code') === 'ENOENT') return new Map();
    throw new GenerateError(`${file}: ${causeOf(error)}`);
  }
  const [version, files] = [own(stored, 'format'), own(stored, 'files')];
  if (typeof version === 'number' && version > format) {
    throw new GenerateError(
      `${file}: written by a newer Kyrie in format ${version}, and this one reads up to format ${format}; upgrade kyrie`,
    );
  }
  if (version !== format || !isObject(files)) throw damaged('not a manifest that Kyrie wrote');
  const entries = Object.entries(files).map(([path, hash]): [string, string] => {
    if (typeof hash !== 'string' || !staysInside(path)) throw damaged(`the entry "${path}" is not valid`);
    return [path, hash];
  });
  return new Map(entries);
}

export function manifestText(files: ReadonlyMap<string, string>): string {
  const entries = [...files.keys()].sort().map((path) => [path, fingerprint(files.get(path) ?? '')] as const);
  return `${JSON.stringify({ format, files: Object.fromEntries(entries) }, null, 2)}\n`;
}
