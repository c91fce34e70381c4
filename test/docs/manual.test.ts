import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { programFor, root } from '../support/compile.js';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const textOf = (page: string) => readFileSync(join(root, page), 'utf8');

/** The blocks of a page as one module. Each may import again what an earlier one did. */
function moduleOf(page: string) {
  const code = Array.from(textOf(page).matchAll(/^```ts\n(.*?)^```/gms), ([, block]) => block).join('\n');
  const imported = new Set<string>();
  const isNew = (name: string) => !imported.has(name) && imported.add(name);
  const merged = code.replace(/(?<=^import (?:type )?\{)[^}]*/gm, (names) =>
    names
      .split(',')
      .filter((name) => name.trim() && isNew(name.replace(/\btype /, '').trim()))
      .join(','),
  );
  return `${merged}\nexport {};`;
}

test('every snippet compiles', () => {
  const modules = new Map(pages.map((page) => [join(root, `${page}.ts`), moduleOf(page)]));
  const program = programFor([...modules.keys()], modules);
  const problems = [...modules.keys()].flatMap((name) => {
    const file = program.getSourceFile(name)!;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText, start = 0 }) =>
        `${name}: ${ts.flattenDiagnosticMessageText(messageText, ' ')} At: ${file.text.slice(start, start + 60)}`,
    );
  });
  expect(problems).toEqual([]);
  expect(modules.get(join(root, 'README.md.ts'))).toContain('class Fabric');
}, 180_000);

test('every link leads to a file and a heading', () => {
  const anchorsOf = (page: string) =>
    Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g), ([, link]) => link!).filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    }),
  );
  expect(broken).toEqual([]);
});
