import type { Literal } from '../openapi/shape.js';

/** Characters that end a line, can't be seen, or reorder the text around them. */
const invisible = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\uFEFF]/gu;

const shortEscapes = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

const escaped = (character: string) =>
  shortEscapes.get(character) ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A string literal that holds exactly `text`. */
export function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replace(invisible, escaped);
  return quote + body + quote;
}

export const literal = (value: Literal): string =>
  typeof value === 'string' ? quoted(value) : String(value);

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);

export const propertyKey = (key: string): string => (isIdentifier(key) ? key : quoted(key));

export const propertyAccess = (object: string, key: string): string =>
  isIdentifier(key) ? `${object}.${key}` : `${object}[${quoted(key)}]`;

/** Text for people: line feeds for every kind of line end, and nothing invisible. */
export function visibleText(text: string): string {
  return text
    .replace(/\r\n?|[\x85\p{Zl}\p{Zp}]/gu, '\n')
    .replace(invisible, (character) => (character === '\n' ? character : character === '\t' ? '  ' : ''));
}
