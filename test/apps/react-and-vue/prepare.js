// Writes out the guide's snippets, each to the file that its first line names.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

rmSync('.scratch', { recursive: true, force: true });
mkdirSync('.scratch');
const guide = readFileSync('../../../docs/react-and-vue.md', 'utf8');
for (const [, name, code] of guide.matchAll(/```\w+\n(?:\/\/|<!--) ([\w.-]+).*\n([^]*?)```/g)) {
  writeFileSync(`.scratch/${name}`, code);
}
