import { DefinitionError, messageOf } from '../common/errors.js';
import type { LogOptions } from './options.js';

/** Ready-made log filters. Each hides its key in headers, queries, JSON and forms, however it is spelt. */
export const filterPatterns = {
  EMAIL: 'email',
  USERNAME: 'username',
  CLIENT_ID: 'client_id',
  PASSWORD: 'password::[FILTERED]',
  CLIENT_SECRET: 'client_secret::[FILTERED]',
} as const;

export type Mask = (text: string) => string;

export interface Filters {
  readonly replacement: string;
  readonly keys: ReadonlyMap<string, Mask>;
  readonly patterns: readonly Mask[];
}

/** `client_id`, `clientId` and `Client-Id` are one key. */
export function foldKey(key: string): string {
  return key.toLowerCase().replace(/[-_]/g, '');
}

function maskMatches(pattern: RegExp, mask: Mask, wholeMatch: boolean): Mask {
  const everywhere = new RegExp(pattern, `${pattern.flags.replace(/[dgy]/g, '')}dg`);
  return (text) => {
    let result = '';
    let done = 0;
    for (const match of text.matchAll(everywhere)) {
      const [start, end] = (wholeMatch ? undefined : match.indices?.[2]) ?? match.indices?.[0] ?? [0, 0];
      if (start === end || start < done) continue;
      result += text.slice(done, start) + mask(text.slice(start, end));
      done = end;
    }
    return result + text.slice(done);
  };
}

export function parseFilters({ filters = [], replacement = '[FILTERED]' }: LogOptions): Filters {
  const keys = new Map<string, Mask>();
  const patterns: Mask[] = [];
  const cut: Mask = (text) => {
    const start = Array.from(text.slice(0, 10));
    const isHidden = replacement !== '' && text.startsWith(replacement);
    return start.length > 4 && !isHidden ? `${start.slice(0, 3).join('')}...${replacement}` : replacement;
  };
  for (const filter of filters) {
    if (typeof filter !== 'string') {
      patterns.push(maskMatches(filter, cut, false));
      continue;
    }
    const [, source, flags = '', key = '', given] =
      /^(?:\/(.+?)\/([a-z]*)|(.*?))(?:::(.*))?$/s.exec(filter) ?? [];
    const mask = given === undefined ? cut : () => given;
    try {
      if (source === undefined) keys.set(foldKey(key), mask);
      else patterns.push(maskMatches(new RegExp(source, `${flags.replace('i', '')}i`), mask, mask !== cut));
    } catch (error) {
      throw new DefinitionError(`The log filter ${filter} can't be read: ${messageOf(error)}`);
    }
  }
  return { replacement, keys, patterns };
}
