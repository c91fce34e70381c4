import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '../..');

test('the drift example prints the report in its README, against django', async () => {
  const args = ['--import', 'tsx', 'examples/drift/main.ts'];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root });
  const readme = readFileSync(join(root, 'examples/drift/README.md'), 'utf8');
  expect(stdout).toBe(/```text\n(.*?)```/s.exec(readme)?.[1]);
});
