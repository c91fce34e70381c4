import { dirname, isAbsolute, join } from 'node:path';
import * as jsonc from 'jsonc-parser';
import { GenerateError, type Warn } from '../generate-error.js';
import { readText } from '../input/decode-text.js';
import { limits } from '../input/limits.js';
import { withoutFence } from '../input/parse-text.js';
import { tooDeep } from '../input/size-check.js';
import { readSource, sourceNamed } from '../input/source.js';
import { checkEntries } from './check-entries.js';
import { entryLabel, type Config, type ConfigEntries, type EntryPath } from './config.js';

const lineAt = (text: string, offset: number) => text.slice(0, offset).split(/\r\n?|\n/).length;

/** Word processors and web pages swap plain spaces for others. Outside strings they can only mean a space. */
const withPlainSpaces = (text: string) =>
  text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[\p{Zs}\u200b\ufeff]/gu, (match) =>
    match.length > 1 ? match : ' ',
  );

function syntaxError(text: string, file: string, { error, offset }: jsonc.ParseError): GenerateError {
  const cause = jsonc
    .printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const advice = /^['‘’“”„]/.test(text.slice(offset))
    ? 'use straight double quotes'
    : cause.includes('escape')
      ? 'write paths with forward slashes'
      : 'mend the JSON at that place';
  return new GenerateError(`${file}:${lineAt(text, offset)}: not valid JSON: ${cause}; ${advice}`);
}

/** JSON keeps the last of two equal keys, so an entry that the user wrote would count for nothing. */
function repeatedKey(node: jsonc.Node): jsonc.Node | undefined {
  const keys = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    const found = key && keys.has(key.value) ? key : repeatedKey(child);
    if (found) return found;
    keys.add(key?.value);
  }
  return undefined;
}

/** macOS may save `ü` as `u` and a mark. That is the same name, whereas a path or a key of the API stays as written. */
function composeNames(node: jsonc.Node): void {
  node.children?.forEach(composeNames);
  if (typeof node.value !== 'string' || node.parent?.children?.[1] !== node) return;
  const [table, , key, deeper] = jsonc.getNodePath(node);
  const isName = table === 'types' || (/^(name|class|member)$/.test(String(key)) && deeper === undefined);
  if (isName) Object.assign(node, { value: node.value.normalize() });
}

/** A config from its text. `file` names it in errors. */
export function parseConfig(written: string, file: string): Config {
  const text = withPlainSpaces(written);
  const errors: jsonc.ParseError[] = [];
  const tree = jsonc.parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw syntaxError(text, file, errors[0]);
  if (!tree) throw new GenerateError(`${file}: is empty; write it anew with kyrie init --force`);
  const mistakeAt = (node: jsonc.Node, path: EntryPath, problem: string) =>
    new GenerateError(
      `${file}:${lineAt(text, node.offset)}: ${entryLabel(path) || 'the config'}: ${problem}`,
    );
  const mistake = (path: EntryPath, problem: string) =>
    mistakeAt(jsonc.findNodeAtLocation(tree, [...path]) ?? tree, path, problem);
  const repeated = repeatedKey(tree);
  if (repeated)
    throw mistakeAt(repeated, jsonc.getNodePath(repeated), 'is there twice; merge the two entries');
  composeNames(tree);
  const entries: unknown = jsonc.getNodeValue(tree);
  checkEntries(entries, mistake);
  return { ...(entries as ConfigEntries), mistake }; // It has just been checked against the schema.
}

export async function readConfig(file: string, warn: Warn): Promise<Config> {
  const { bytes } = await readSource(sourceNamed(file), limits.bytes);
  try {
    return readText(bytes, file, warn, (text) =>
      parseConfig(withoutFence(text, { label: file, warn }), file),
    );
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(file) : error;
  }
}

/** A path in a config is relative to the config, and may have been written on Windows. */
export function besideConfig(file: string, path: string): string {
  if (path === '-' || /^(https?|file):\/\//i.test(path) || isAbsolute(path)) return path;
  return join(dirname(file), path.replaceAll('\\', '/'));
}
