// Streams items from FastAPI, which `npm run test:servers` installs.
import assert from 'node:assert/strict';
import { createClient } from 'kyrie';
import { pool } from 'kyrie/node';
import { tsImport } from 'tsx/esm/api';
import { loadModel } from './compile.js';
import { retainedMemory, rounded } from './measure.js';

const { fastapi } = await tsImport('../servers/support/apps.ts', import.meta.url);
const { startServer } = await tsImport('../servers/support/start-server.ts', import.meta.url);
const { Word } = await loadModel('word');
const server = await startServer(fastapi);
const connections = pool();
const total = 1_000_000;

/** Memory is measured while the stream is open, and with buffers, where unread chunks would pile up. */
async function read(format, transport) {
  const fetch = transport === 'pool' ? connections : undefined;
  const stream = Word.using(createClient({ baseUrl: server.baseUrl, fetch }))[format]({ total });
  const row = { format, transport };
  let [count, paused] = [0, 0];
  const start = performance.now();
  for await (const { wordIndex } of stream) {
    assert.equal(wordIndex, count++);
    if (count !== total / 10 && count !== total) continue;
    const pausedAt = performance.now();
    const { heapUsed, arrayBuffers } = await retainedMemory();
    row[`MiB at ${count}`] = rounded((heapUsed + arrayBuffers) / 2 ** 20);
    paused += performance.now() - pausedAt;
  }
  assert.equal(count, total);
  return { ...row, seconds: rounded((performance.now() - start - paused) / 1000) };
}

const rows = [];
for (const format of ['sse', 'ndjson']) {
  for (const transport of ['fetch', 'pool']) rows.push(await read(format, transport));
}
console.table(rows);
await connections.close();
await server.stop();
