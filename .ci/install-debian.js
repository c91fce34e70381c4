// Installs the Debian packages that a file lists, unless they are installed already.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const wanted = readFileSync(process.argv[2], 'utf8').split(/\s+/).filter(Boolean);
const query = spawnSync(
  'dpkg-query',
  ['--show', '--showformat=${Package} ${db:Status-Status}\n', ...wanted],
  {
    encoding: 'utf8',
  },
);

function aptGet(...args) {
  const command = [
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
    '-o',
    'DPkg::Lock::Timeout=300',
  ];
  const [program, ...rest] = process.getuid() === 0 ? command : ['sudo', ...command];
  execFileSync(program, [...rest, ...args], { stdio: ['inherit', 'ignore', 'inherit'] });
}

if (query.error) {
  console.warn(`This system has no dpkg. Install its equivalents of these packages: ${wanted.join(' ')}`);
} else {
  const lines = query.stdout.split('\n');
  const missing = wanted.filter((name) => !lines.includes(`${name} installed`));
  if (missing.length > 0) {
    console.log(`Installing ${missing.join(' ')}`);
    aptGet('update');
    aptGet('install', '--yes', '--no-install-recommends', ...missing);
  }
}
