// Loads a million different records through one store and holds none of them.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { createStore } from 'kyrie/store';
import { loadFabric } from './compile.js';
import { retainedMemory, rounded } from './measure.js';
import { rows } from './rows.js';

const [total, perPage] = [1_000_000, 1000];
const { Fabric, createClient } = await loadFabric();
let loaded = 0;
const fetch = async () => Response.json(rows(loaded + 1, perPage));
const store = createStore(createClient({ baseUrl: 'http://127.0.0.1', fetch }));
const Fabrics = Fabric.using(store.client);

const [kept] = await Fabrics.list();
const table = [];
while (loaded < total) {
  loaded += (await Fabrics.list()).length;
  // A weak reference holds its record until the end of the task.
  await setImmediate();
  if ([10_000, 100_000, 500_000, total].includes(loaded)) {
    table.push({ records: loaded, 'heap, MiB': rounded((await retainedMemory()).heapUsed / 2 ** 20, 1) });
  }
}
assert.equal(store.peek(Fabric, { id: 1 }), kept);
console.table(table);
