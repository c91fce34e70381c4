// Runs `npm test` in each example and test application that is a package of its own, or in those named.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';

const isPackage = (folder) => existsSync(`${folder}/package.json`);
const all = ['examples', 'test/apps'].flatMap((parent) =>
  readdirSync(parent).map((name) => `${parent}/${name}`),
);
const folders = process.argv.length > 2 ? process.argv.slice(2) : all.filter(isPackage);

const passes = (command, cwd) => spawnSync(command, { cwd, shell: true, stdio: 'inherit' }).status === 0;

const failed = folders.filter((folder) => {
  console.log(`\n=== ${folder}`);
  return !(passes(`node .ci/ensure-installed.js ${folder}`) && passes('npm test', folder));
});

console.log(`\n${folders.length - failed.length} of ${folders.length} passed`);
for (const folder of failed) console.log(`Failed: ${folder}`);
process.exitCode = failed.length > 0 ? 1 : 0;
