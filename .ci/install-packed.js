// Installs Kyrie into each folder named, from the tarball that users would get. Build first.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const npm = (args, cwd) =>
  execFileSync('npm', [...args, '--loglevel=error'], {
    cwd,
    encoding: 'utf8',
    shell: process.platform === 'win32',
  }).trim();

// Packing a copy without scripts keeps npm from building again, which it does even with --ignore-scripts.
const copy = mkdtempSync(join(tmpdir(), 'kyrie-pack-'));
try {
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest, null, 2));
  for (const name of manifest.files) cpSync(join(root, name), join(copy, name), { recursive: true });
  const tarball = join(copy, npm(['pack'], copy));
  for (const folder of process.argv.slice(2)) {
    rmSync(join(folder, 'node_modules', 'kyrie'), { recursive: true, force: true });
    npm(
      ['install', '--no-save', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund', tarball],
      folder,
    );
  }
} finally {
  rmSync(copy, { recursive: true, force: true });
}
