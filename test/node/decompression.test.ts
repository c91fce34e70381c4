import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { createHook } from 'node:async_hooks';
import type { ClientOptions } from 'kyrie';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { pooled } from './support.js';

const repeated = (bytes: Buffer, count: number) => Buffer.concat(Array<Buffer>(count).fill(bytes));

/** A few kilobytes that take minutes to decompress, and give nothing, so that no size limit applies. */
const endless = gzipSync(repeated(gzipSync(repeated(gzipSync(''), 100_000)), 1000));

/** Counts the pieces of work that zlib finishes. */
function watchZlib() {
  const ids = new Set<number>();
  const work = { count: 0 };
  const hook = createHook({
    init: (id, type) => {
      if (type === 'ZLIB') ids.add(id);
    },
    before: (id) => {
      if (ids.has(id)) work.count++;
    },
  }).enable();
  onTestFinished(() => void hook.disable());
  return work;
}

test.each<[string, ClientOptions]>([
  ['buffered', {}],
  ['streamed', { middleware: [(request, next) => next(request)] }],
])('decompressing a %s body stops with the call', async (_, options) => {
  const { url } = await serve(reply(200, endless, { 'content-encoding': 'gzip, gzip, gzip' }));
  const work = watchZlib();
  const controller = new AbortController();
  const call = failure(pooled(url, {}, options).api.get('/', { signal: controller.signal }));
  await vi.waitFor(() => expect(work.count).toBeGreaterThan(10), 10_000);
  controller.abort();
  await call;
  const atAbort = work.count;
  await sleep(200);
  // Each of the three decoders may finish the piece that it has.
  expect(work.count - atAbort).toBeLessThanOrEqual(3);
});
