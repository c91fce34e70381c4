import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compile, namesIn, problemsIn } from './support/compile.js';

const here = import.meta.dirname;
const entries = join(here, 'support', 'entries.ts');
const files = ['manual', 'mill', 'shelter'].flatMap((folder) =>
  readdirSync(join(here, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(here, folder, name)),
);

let program: ReturnType<typeof compile>;
beforeAll(() => {
  program = compile([entries, ...files]);
}, 180_000);

test("the manual's examples, the SDKs and their callers compile", () => {
  expect(files.length).toBe(40);
  expect(problemsIn(program, files)).toEqual([]);
}, 180_000);

test('every name is still there, and Model has no new member', () => {
  const released = readFileSync(join(here, 'names.txt'), 'utf8').trim().split(/\r?\n/);
  const names = namesIn(program, entries);
  const ofModel = (name: string) => name.includes('kyrie.Model.');

  expect(released.filter((name) => !names.includes(name))).toEqual([]);
  expect(names.filter(ofModel)).toEqual(released.filter(ofModel));
}, 180_000);
