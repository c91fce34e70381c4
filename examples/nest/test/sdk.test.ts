import assert from 'node:assert/strict';
import { exec } from 'node:child_process';
import { rm, writeFile } from 'node:fs/promises';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { startApp } from './start-app.js';

const run = async (command: string) => (await promisify(exec)(command, { cwd: 'sdk' })).stdout;

test('the published document becomes an SDK that calls the application', async (t) => {
  const { url, call, apis } = await startApp(t);
  for (const name of ['api', 'dist', 'kyrie.config.json'])
    await rm(`sdk/${name}`, { recursive: true, force: true });
  await writeFile('sdk/openapi.json', JSON.stringify((await call('/docs-json')).body));
  await run('kyrie init openapi.json --out api && tsc');

  assert.deepEqual((await run(`node dist/main.js ${url}`)).trim().split('\n'), [
    'Listed silk, wool, linen',
    'Refused {"name":["is taken"]}',
    'Renamed to tweed',
    'Gone true',
  ]);
  assert.match(apis.requests[0].line, /^POST .*"dye_recipe":"madder root"/);
});
