import assert from 'node:assert/strict';
import { loadFabric } from './compile.js';
import { median, retainedMemory, rounded } from './measure.js';
import { startServer } from './server.js';

const { url, stop } = await startServer();
const { Fabric, createClient } = await loadFabric();
const Bound = Fabric.using(createClient({ baseUrl: url }));

const retainedHeap = async () => (await retainedMemory()).heapUsed / 2 ** 20;

/** The heap is measured at the last record, while the walk still holds all that it is going to. */
async function walk(total) {
  const start = performance.now();
  let count = 0;
  for await (const { id } of Bound.all({ total })) {
    assert.equal(id, count++);
    if (count === total) return { seconds: (performance.now() - start) / 1000, heap: await retainedHeap() };
  }
  throw new Error(`The walk ended after ${count} records`);
}

await walk(300_000);
const runs = new Map([100_000, 1_000_000].map((total) => [total, []]));
for (let round = 0; round < 3; round++) for (const [total, results] of runs) results.push(await walk(total));
console.table(
  Array.from(runs, ([records, results]) => ({
    records,
    seconds: rounded(median(results.map(({ seconds }) => seconds))),
    'retained MiB': rounded(median(results.map(({ heap }) => heap))),
  })),
);
stop();
