import { PaginationError } from '../common/errors.js';
import { parseJson, stringifyJson } from '../common/json.js';
import { isObject } from '../common/plain-object.js';
import type { PageStep } from './page-source.js';

// Users store tokens, so every format that was ever written must stay readable. See docs/pagination.md.
const version = 'k1.';

export function tokenFor({ url, params, state, anonymous }: PageStep): string {
  const bytes = new TextEncoder().encode(stringifyJson({ url, params, state, anonymous }));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return version + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function contentOf(token: unknown): unknown {
  if (typeof token !== 'string' || !token.startsWith(version)) return undefined;
  try {
    const text = atob(token.slice(version.length).replaceAll('-', '+').replaceAll('_', '/'));
    return parseJson(new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0))));
  } catch {
    return undefined;
  }
}

export function requestIn(token: string, label: string): PageStep {
  const content = contentOf(token);
  if (isObject(content)) {
    const { url, params, state } = content;
    if ((url === undefined || typeof url === 'string') && (params === undefined || isObject(params))) {
      if (url ?? params) return { url, params, state, anonymous: content.anonymous ? true : undefined };
    }
  }
  const why = /^k([2-9]|\d\d+)\./.test(token)
    ? 'comes from a later version of Kyrie'
    : 'is not the `next` of a page';
  throw new PaginationError(`${label}: the token in \`from\` ${why}`);
}
