import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { median, race, rounded } from './measure.js';

const document = './node_modules/@octokit/openapi/generated/api.github.com.json';
const commands = {
  Kyrie: ['kyrie', 'generate', document, '--out', '.scratch/sdk'],
  'openapi-typescript': ['openapi-typescript', document, '-o', '.scratch/sdk/api.ts'],
  'Hey API': ['openapi-ts', '-i', document, '-o', '.scratch/sdk', '--no-log-file'],
};

const reportPeak = `import { appendFileSync } from 'node:fs';
  process.on('exit', () => appendFileSync('.scratch/peak', process.resourceUsage().maxRSS + ' '));`;

const peaks = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
const run = (name, [bin, ...args]) => {
  rmSync('.scratch/sdk', { recursive: true, force: true });
  rmSync('.scratch/peak', { force: true });
  // A command may do its work in a child process, which inherits the environment.
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(reportPeak)}`;
  execFileSync(process.execPath, [`node_modules/.bin/${bin}`, ...args], {
    stdio: 'pipe',
    env: { ...process.env, NODE_OPTIONS },
  });
  peaks[name].push(Math.max(...readFileSync('.scratch/peak', 'utf8').split(' ').map(Number)) / 1024);
};

const contenders = Object.entries(commands).map(([name, command]) => [name, () => run(name, command)]);
const times = await race(Object.fromEntries(contenders), { rounds: 3 });
console.table(
  times.map(([name, time]) => ({
    name,
    seconds: rounded(time / 1000, 1),
    'peak MiB': rounded(median(peaks[name]), 0),
  })),
);
