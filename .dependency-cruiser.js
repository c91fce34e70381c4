// Checks that `src` has no import circle, and that its folders import what the table in docs/architecture.md says.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const manual = readFileSync(join(import.meta.dirname, 'docs/architecture.md'), 'utf8');
const lines = /^\| Folder in `src`.*\n.*\n((?:\|.*\n)+)/m.exec(manual)?.[1].trim().split('\n') ?? [];
const core = ['decorators', 'endpoint', 'model', 'pagination', 'client', 'logging'];

/** A row names folders in backticks, and what they import as `a, b; types of c, d`. */
const rows = lines.flatMap((line) => {
  const [, names, , imports] = line.split('|');
  const [values, types = []] = imports
    .split(/;?\s*types of/)
    .map((list) => list.replace('the core', core.join()).match(/[\w/-]+/g) ?? []);
  return names.match(/[\w/-]+/g).map((folder) => ({ folder, values: ['common', folder, ...values], types }));
});

const folders = readdirSync(join(import.meta.dirname, 'src'), { withFileTypes: true });
const unlisted = folders.find(
  (each) => each.isDirectory() && !rows.some(({ folder }) => folder === each.name),
);
if (unlisted) throw new Error(`Add src/${unlisted.name} to the table of folders in docs/architecture.md`);

const within = (names) => `^src/(${names.join('|')})/`;

function rulesFor({ folder, values, types }) {
  const inner = rows.map((row) => row.folder).filter((other) => other.startsWith(`${folder}/`));
  const from = { path: within([folder]), pathNot: within(inner) };
  const rule = { name: `imports-of-${folder}-in-docs/architecture.md`, severity: 'error', from };
  return [
    { ...rule, to: { pathNot: within([...values, ...types]) } },
    { ...rule, to: { path: within(types), pathNot: within(values), dependencyTypesNot: ['type-only'] } },
  ];
}

export default {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    ...rows.flatMap(rulesFor),
  ],
  options: { includeOnly: '^src/', tsPreCompilationDeps: true, tsConfig: { fileName: 'tsconfig.json' } },
};
