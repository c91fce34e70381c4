import * as yaml from 'js-yaml';
import * as jsonc from 'jsonc-parser';
import { causeOf, GenerateError, type Warn } from '../generate-error.js';
import { limits } from './limits.js';
import { checkSize, tooDeep } from './size-check.js';

/** Leaves `1.10` and `007` as text, since a number would lose how they were written. */
function losslessly(tag: yaml.ScalarTagDefinition<number>): yaml.ScalarTagDefinition<number> {
  return yaml.defineScalarTag(tag.tagName, {
    ...tag,
    resolve(source, isExplicit, tagName) {
      const value = tag.resolve(source, isExplicit, tagName);
      return isExplicit || String(value) === source ? value : yaml.NOT_RESOLVED;
    },
  });
}

// The core schema has no timestamps, so an unquoted date stays text.
const dataSchema = yaml.CORE_SCHEMA.withTags(yaml.mergeTag, yaml.binaryTag);
const documentSchema = dataSchema.withTags(losslessly(yaml.intCoreTag), losslessly(yaml.floatCoreTag));

export interface ParseOptions {
  label: string;
  warn: Warn;
  /** The text is data, in which `1.50` is a number. */
  isSample?: boolean;
}

function parseYaml(text: string, { label, warn, isSample }: ParseOptions, repeatedKeys = false): unknown {
  let documents: unknown[];
  try {
    documents = yaml.loadAll(text, {
      schema: isSample ? dataSchema : documentSchema,
      json: repeatedKeys,
      maxDepth: limits.nesting,
      maxTotalMergeKeys: limits.aliasedValues,
    });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw new GenerateError(`${label}: ${causeOf(error)}`);
    const place = error.mark ? `${label}:${error.mark.line + 1}:${error.mark.column + 1}` : label;
    if (repeatedKeys || !error.reason.includes('duplicated')) {
      const before = text.slice(0, (error.mark?.position ?? 0) + 1);
      const hint = /(^ *|:)\xa0/m.test(before)
        ? '; the text has no-break spaces where YAML needs plain ones'
        : '';
      throw new GenerateError(`${place}: ${error.reason}${hint}`);
    }
    warn(`${place}: a key is repeated; the last value is used`);
    return parseYaml(text, { label, warn, isSample }, true);
  }
  const filled = documents.filter((document) => document !== null);
  if (filled.length > 1)
    throw new GenerateError(`${label}: holds ${filled.length} YAML documents; expected one`);
  return filled[0];
}

function parseLooseJson(text: string, options: ParseOptions): unknown {
  const errors: jsonc.ParseError[] = [];
  // Python writes these for numbers that JSON lacks. Only their being numbers matters here.
  const finite = text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"|\b(NaN|Infinity)\b/g, (match, word?: string) =>
    word ? '0'.padEnd(word.length) : match,
  );
  const value: unknown = jsonc.parse(finite, errors, { allowTrailingComma: true });
  const error = errors.find((one) => jsonc.printParseErrorCode(one.error) !== 'InvalidCharacter');
  if (!error) {
    options.warn(
      `${options.label}: not strict JSON; read with comments, trailing commas, tabs and NaN allowed`,
    );
    return value;
  }
  // YAML's flow style looks like JSON, but it would take a JSON file's missing comma for text.
  if (/^\s*\{\s*[\w']/.test(text) && !/\.json$/i.test(options.label)) return parseYaml(text, options);
  const lines = text.slice(0, error.offset).split(/\r\n?|\n/);
  const cause = jsonc.printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
  const place = `${options.label}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  throw new GenerateError(`${place}: not valid JSON: ${cause.toLowerCase()}`);
}

function parseJson(text: string, options: ParseOptions): unknown {
  try {
    return JSON.parse(text);
  } catch {
    try {
      return parseLooseJson(text, options);
    } catch (error) {
      throw error instanceof RangeError ? tooDeep(options.label) : error;
    }
  }
}

/** Text that was copied from a chat or a README. The fence's line stays, so that places are right. */
export function withoutFence(text: string, { label, warn }: ParseOptions): string {
  const opening = /^(\s*)```\w*/.exec(text);
  if (!opening) return text;
  warn(`${label}: the Markdown fence around the text is ignored`);
  return (opening[1] ?? '') + text.slice(opening[0].length).trimEnd().replace(/```$/, '');
}

/** YAML forbids control characters, which descriptions pick up from being pasted. */
function printable(text: string, { label, warn }: ParseOptions): string {
  const cleaned = text.replace(/(?![\t\n\r\x85])\p{Cc}/gu, '');
  if (cleaned !== text) warn(`${label}: control characters are ignored`);
  return cleaned;
}

/** Parses JSON or YAML, told apart by content since names and content types often mislead. */
export function parseText(written: string, options: ParseOptions): unknown {
  const text = withoutFence(written, options);
  const start = text.trimStart();
  if (start.startsWith('<'))
    throw new GenerateError(`${options.label}: is HTML or XML; expected JSON or YAML`);
  const isJson = /^([{[]|\/[/*])/.test(start);
  const value = isJson ? parseJson(text, options) : parseYaml(printable(text, options), options);
  if (value === undefined) throw new GenerateError(`${options.label}: is empty`);
  checkSize(value, options.label, text.includes('&'));
  return value;
}
