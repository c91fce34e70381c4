// Each contender has a process to itself. In a shared one, the quickest pays for the garbage of the others.
import 'reflect-metadata';
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Expose, plainToInstance, Type } from 'class-transformer';
import spraypaint from 'spraypaint';
import { createStore } from 'kyrie/store';
import { loadFabric, loadModel } from './compile.js';
import { rounded } from './measure.js';
import { contend, raceInProcesses } from './processes.js';
import { rows } from './rows.js';

const count = 20_000;
const text = JSON.stringify(rows(1, count));
const bytes = Buffer.from(text);

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- the constructor is what is measured
class ByHand {
  constructor(wire) {
    this.id = wire.id;
    this.name = wire.name;
    this.kind = wire.kind;
    this.price = wire.price;
    this.stock = wire.stock;
    this.active = wire.active;
    this.note = wire.note;
    this.supplierId = wire.supplier_id;
    this.createdAt = new Date(wire.created_at);
    this.updatedAt = new Date(wire.updated_at);
    this.tags = [...wire.tags];
    this.address = { ...wire.address };
    this.loaded = wire;
  }
}

class Transformed {
  id;
}
for (const name of ['createdAt', 'updatedAt']) Type(() => Date)(Transformed.prototype, name);
for (const [name, key] of Object.entries({
  createdAt: 'created_at',
  updatedAt: 'updated_at',
  supplierId: 'supplier_id',
})) {
  Expose({ name: key })(Transformed.prototype, name);
}

const names = Object.keys(new ByHand(rows(1, 1)[0])).slice(1, -1);
const Painted = spraypaint.SpraypaintBase.extend({}).extend({
  static: { jsonapiType: 'fabrics' },
  attrs: Object.fromEntries(names.map((name) => [name, spraypaint.attr()])),
});
const jsonApi = JSON.stringify({
  data: rows(1, count).map(({ id, ...attributes }) => ({ id: String(id), type: 'fabrics', attributes })),
});

async function throughKyrie(name, { classFields, hasStore } = {}) {
  const model = await loadModel(name, { classFields });
  // The response comes from memory, so that the time is that of decoding, parsing and building.
  const client = model.createClient({ baseUrl: 'http://127.0.0.1', fetch: async () => new Response(bytes) });
  // A new store each time, so that every record is new to it.
  return hasStore
    ? () => model.Fabric.using(createStore(client).client).list()
    : model.Fabric.using(client).list;
}

const parsed = async (body = bytes) => JSON.parse(await new Response(body).text());
const jsonApiBytes = Buffer.from(jsonApi);

/** Each gives the function that is timed. */
const builders = {
  'hand-written constructor': () => async () => (await parsed()).map((wire) => new ByHand(wire)),
  Kyrie: () => throughKyrie('fabric'),
  'Kyrie, class fields off': () => throughKyrie('fabric', { classFields: false }),
  'Kyrie, Crud': () => throughKyrie('crud-fabric'),
  'Kyrie, through a store': () => throughKyrie('fabric', { hasStore: true }),
  async 'Kyrie, fromWire'() {
    const { Fabric } = await loadFabric();
    return async () => (await parsed()).map((wire) => Fabric.fromWire(wire));
  },
  'class-transformer': () => async () => plainToInstance(Transformed, await parsed()),
  Spraypaint: () => async () => {
    const document = await parsed(jsonApiBytes);
    // Given the whole document, it would index that again for each item.
    return document.data.map((item) => Painted.fromJsonapi(item, { data: item }));
  },
};

async function collectGarbage() {
  globalThis.gc();
  // Sweeping goes on in the background.
  await setTimeout(50);
}

async function runChild(name) {
  const build = await builders[name]();
  const records = await build();
  assert.deepEqual([records.length, records[8].supplierId, records[8].address.city], [count, 2, 'Bern']);
  contend({ [name]: build }, { beforeEach: collectGarbage });
}

async function main() {
  const groups = Object.keys(builders).map((name) => [name]);
  const times = await raceInProcesses(import.meta.filename, [], groups, { rounds: 21, warmUps: 4 });
  console.table(
    times.map(([name, time]) => ({ name, ms: rounded(time, 0), ratio: rounded(time / times[0][1]) })),
  );
}

await (process.send ? runChild(process.argv[2]) : main());
