import { readFileSync } from 'node:fs';
import { formatWithOptions } from 'node:util';
import { compileFunction } from 'node:vm';
import * as cockatiel from 'cockatiel';
import * as kyrie from 'kyrie';
import * as testing from 'kyrie/testing';
import ts from 'typescript';
import { expect } from 'vitest';
import { serve, type Handler, type Received } from '../support/server.js';

/** The token of the Django app's user, which the imitations take too. */
export const token = 'ann-token';

const modules: Record<string, unknown> = { cockatiel, kyrie, 'kyrie/testing': testing };
const captures = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), (match) => match[1]!);

export const read = (page: string) => readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');

/** The code of a page; or of one section, after what stands above the first. */
export function codeOf(page: string, section?: string): string {
  const parts = read(page)
    .split(/^## /m)
    .filter((part, index) => index === 0 || section === undefined || part.startsWith(`${section}\n`));
  return captures(parts.join(''), /^```ts\n(.*?)^```/gms).join('\n');
}

/** Runs code with every API's host replaced by `url`, and returns what it printed. */
export async function run(code: string, url: string): Promise<string[]> {
  const { outputText } = ts.transpileModule(code.replace(/https:\/\/[\w.-]+/g, url), {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      experimentalDecorators: true,
    },
  });
  const printed: string[] = [];
  const log = (...values: unknown[]) => printed.push(formatWithOptions({ breakLength: Infinity }, ...values));
  const scope = { require: (name: string) => modules[name], exports: {}, console: { log }, token };
  const start = compileFunction(`return (async () => {${outputText}})()`, Object.keys(scope));
  await Reflect.apply(start, undefined, Object.values(scope));
  return printed;
}

function readable({ method, url, text, headers }: Received): string {
  const isForm = headers['content-type']?.includes('urlencoded');
  return `${method} ${decodeURIComponent(url)} ${isForm ? decodeURIComponent(text) : text}`.trim();
}

/** Runs code against a server, and holds it to its comments: each request, and each line of output. */
export async function runAsShown(code: string, api: Handler): Promise<void> {
  const { url, requests } = await serve(api);
  const printed = await run(code, url);
  const shown = captures(code, /^ *\/\/ ((?:GET|POST|PUT|PATCH|DELETE) .*)$/gm);
  // A retry has the request id of its first attempt, and the page shows it once.
  const calls = new Map(requests.map((request) => [request.headers['x-request-id'], readable(request)]));
  expect(shown).not.toEqual([]);
  expect([...calls.values()]).toEqual(shown);
  expect(printed).toEqual(captures(code, /console\.log\(.*\); \/\/ (.*)$/gm));
}
