import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { test } from 'node:test';
import { differences, expected } from './expected.js';
import { startApi } from './support/api.js';
import { root, runtimes } from './support/runtimes.js';

/** Runs the checks in a runtime, and gives what they observed. */
async function resultsOf(runtime) {
  mkdirSync(join(root, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(root, '.scratch', 'run-'));
  const api = await startApi();
  const [program, ...args] = await runtimes[runtime](api, folder);
  const env = { ...process.env, HOME: folder, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  // A group of its own, because a browser is many processes.
  const child = spawn(program, args, { cwd: root, env, detached: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  child.on('error', (error) => (output += error.message));
  const closed = new Promise((resolve) => child.on('close', resolve));
  const results = await Promise.race([api.results, closed, setTimeout(240_000, undefined, { ref: false })]);
  if (child.pid && child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
  await closed;
  api.stop();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  assert.ok(results instanceof Object, `${runtime} gave no results.\n${output}`);
  return results;
}

for (const runtime of Object.keys(runtimes)) {
  test(runtime, async (t) => {
    const results = await resultsOf(runtime);
    const wanted = { ...expected, ...differences[runtime] };
    assert.deepEqual(Object.keys(results).sort(), Object.keys(wanted).sort());
    for (const [name, { value, detail = '' }] of Object.entries(results)) {
      const message = `${runtime} ${name}: gave ${JSON.stringify(value)}. ${detail}`;
      await t.test(name, () => assert.deepEqual(value, wanted[name], message));
    }
  });
}
