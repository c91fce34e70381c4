// Runs each benchmark, or those named, in a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const all = [
  'records',
  'store',
  'calls',
  'walk',
  'bundle',
  'generate',
  'directory',
  'types',
  'rate-limit',
  'streams',
];
const cwd = import.meta.dirname;
mkdirSync(`${cwd}/.scratch`, { recursive: true });
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  console.log(`\n${name}`);
  execFileSync(process.execPath, ['--expose-gc', `${name}.js`], { cwd, stdio: 'inherit' });
}
