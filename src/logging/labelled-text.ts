import { percentDecoded } from '../common/percent-decoded.js';
import type { Mask } from './filters.js';

type MaskFor = (key: string) => Mask | undefined;

const label = /(?<![\w.%[\]-])([\w.%[\]-]{1,200})(?:(=)|"\s{0,9}:\s{0,9})/g;
const formValue = /"[^"]*"?|'[^']*'(?=[\s/>])|[^&\s"]*/y;
const jsonValue = /"[^"\\]*(?:\\.[^"\\]*)*"?|\[[^\]]*\]?|\{[^}]*\}?|[^,}\s]*/y;

/** Masks the values of `key=value` and `"key": value` in text that has no structure to walk. */
export function maskLabelled(text: string, maskFor: MaskFor): string {
  let result = '';
  let done = 0;
  for (const match of text.matchAll(label)) {
    const mask = match.index >= done && maskFor(percentDecoded(match[1] ?? ''));
    if (!mask) continue;
    const pattern = match[2] ? formValue : jsonValue;
    const start = (pattern.lastIndex = match.index + match[0].length);
    const value = pattern.exec(text)?.[0] ?? '';
    if (value === '') continue;
    const isQuoted = value.startsWith('"');
    const masked = isQuoted
      ? `"${mask(value.slice(1, -1))}"`
      : mask(percentDecoded(value.replaceAll('+', ' ')));
    result += text.slice(done, start) + masked;
    done = start + value.length;
  }
  return result + text.slice(done);
}

const startTag = /<([\w.:-]{1,200})(?:\s[^<>]{0,2000})?(?<!\/)>/g;

/** Masks all that an XML element holds, as in `<password>x</password>`. */
export function maskElements(text: string, maskFor: MaskFor): string {
  // In prose, `<token>` is a placeholder.
  if (!text.includes('</')) return text;
  let result = '';
  let done = 0;
  for (const { 0: tag, 1: name = '', index } of text.matchAll(startTag)) {
    const mask = index >= done && maskFor(name);
    if (!mask) continue;
    const start = index + tag.length;
    const endTag = new RegExp(`</${name}\\s*>|$`, 'g');
    endTag.lastIndex = start;
    const end = endTag.exec(text)?.index ?? text.length;
    result += text.slice(done, start) + (end > start ? mask(text.slice(start, end)) : '');
    done = end;
  }
  return result + text.slice(done);
}

const leafElement = /<([\w.:-]{1,200})(?:\s[^<>]{0,2000})?>(?:<!\[CDATA\[)?([^<]+?)(?:\]\]>)?<\//g;
const attribute = /\s([\w.:-]{1,200})=["']([^"'<]*)/g;

/** The attributes of XML, and its elements that hold only text, each as an object of one key. */
export function valuesInXml(text: string): Record<string, string>[] {
  const matches = [...text.matchAll(leafElement), ...text.matchAll(attribute)];
  return matches.map(([, name = '', value = '']) => ({ [name]: value.trim() }));
}
