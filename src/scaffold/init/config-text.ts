import { isList, isObject } from '../../common/plain-object.js';
import type { ConfigEntries } from '../config/config.js';

const defined = (object: object): [string, unknown][] =>
  Object.entries(object).filter(([, value]) => value !== undefined);

function oneLine(value: unknown): string {
  if (isList(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const entries = defined(value).map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

function block(object: object, indent: string, write: (value: unknown) => string): string {
  const lines = defined(object).map(([key, value]) => `${indent}  ${JSON.stringify(key)}: ${write(value)}`);
  return lines.length > 0 ? `{\n${lines.join(',\n')}\n${indent}}` : '{}';
}

/** Strict JSON, with each guess on a line of its own. */
export function configText(entries: ConfigEntries): string {
  return `${block(entries, '', (value) => (isObject(value) ? block(value, '  ', oneLine) : oneLine(value)))}\n`;
}
