import { isList } from './plain-object.js';

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** Names a value in an error message, without the contents of an object. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value, 100));
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return 'a list';
  return typeof value === 'object' && value !== null && !(value instanceof Date)
    ? 'an object'
    : String(value);
}
