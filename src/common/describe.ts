import { isList } from './plain-object.js';

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

const webClasses = [
  'File',
  'Blob',
  'ReadableStream',
  'FormData',
  'URLSearchParams',
  'Headers',
  'Request',
  'Response',
  'URL',
] as const;
let webClassesHaveTags: boolean | undefined;

/** `'Object'` for plain objects and users' classes, and a built-in's own name. */
export function kindOf(value: unknown): string {
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  // They have none in Cloudflare Workers with a compatibility date before 2024-09-26.
  if (tag !== 'Object' || (webClassesHaveTags ??= Symbol.toStringTag in URL.prototype)) return tag;
  return webClasses.find((name) => name in globalThis && value instanceof globalThis[name]) ?? tag;
}

/** Names a value in an error message, without the contents of an object. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value, 100));
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return 'a list';
  if (typeof value !== 'object' || value === null || value instanceof Date) return String(value);
  return kindOf(value) === 'Object' ? 'an object' : `an object (${kindOf(value)})`;
}
