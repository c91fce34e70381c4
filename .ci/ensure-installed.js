// Installs the dependencies of each folder named, unless they already match its lockfile.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const folder of process.argv.slice(2)) {
  const installed = modified(join(folder, 'node_modules', '.package-lock.json'));
  if (installed === 0 || installed < modified(join(folder, 'package-lock.json'))) {
    execSync('npm ci --include=dev --loglevel=error', { cwd: folder, stdio: 'inherit' });
  }
}
