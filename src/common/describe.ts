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
let tagsExist: boolean | undefined;

/** They have none in Cloudflare Workers with a compatibility date before 2024-09-26. */
const webClassesHaveTags = (): boolean => (tagsExist ??= Symbol.toStringTag in URL.prototype);

const webClassOf = (value: unknown): string | undefined =>
  webClasses.find((name) => name in globalThis && value instanceof globalThis[name]);

/** `'Object'` for plain objects and users' classes, and a built-in's own name. */
export function kindOf(value: unknown): string {
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return tag !== 'Object' || webClassesHaveTags() ? tag : (webClassOf(value) ?? tag);
}

/** Whether an object has a `Symbol.toStringTag`, as most of the platform's do, or would have one in other runtimes. */
export function hasTag(value: object): boolean {
  return Symbol.toStringTag in value || (!webClassesHaveTags() && webClassOf(value) !== undefined);
}

/** Names a value in an error message, without the contents of an object. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value, 100));
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return 'a list';
  if (typeof value !== 'object' || value === null || value instanceof Date) return String(value);
  return kindOf(value) === 'Object' ? 'an object' : `an object (${kindOf(value)})`;
}
