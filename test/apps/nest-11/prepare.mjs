// The example's own sources, copied to where they resolve Nest 11 and compile as CommonJS.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

for (const folder of ['.scratch', 'dist']) rmSync(folder, { recursive: true, force: true });
for (const folder of ['src', 'test']) {
  cpSync(`../../../examples/nest/${folder}`, `.scratch/${folder}`, { recursive: true });
}
// The SDK's folder is not copied, and doesn't depend on Nest's version.
rmSync('.scratch/test/sdk.test.ts');

// The guide's snippets that are checked here: its Jest configuration and the files that it names.
mkdirSync('.scratch/guide');
const guide = readFileSync('../../../docs/nest.md', 'utf8');
for (const [, name, code] of guide.matchAll(/```\w+\n\/\/ ([\w.-]+\.[jt]s)\n(.*?)```/gs)) {
  writeFileSync(`.scratch/guide/${name}`, code);
}
