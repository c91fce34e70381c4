import assert from 'node:assert/strict';
import axios from 'axios';
import got from 'got';
import ky from 'ky';
import { pool } from 'kyrie/node';
import createOpenApiClient from 'openapi-fetch';
import { loadFabric } from './compile.js';
import { race, rounded } from './measure.js';
import { startServer } from './server.js';

const [atOnce, callsEach] = [16, 125];
const { url, stop } = await startServer();
const { Fabric, createClient } = await loadFabric();
const pooled = pool();
const [plain, fast] = [{}, { fetch: pooled }].map((options) =>
  Fabric.using(createClient({ baseUrl: url, ...options })),
);
const openApi = createOpenApiClient({ baseUrl: url });

const finders = {
  ky: (id) => ky(`${url}/fabrics/${id}`).json(),
  Kyrie: (id) => plain.find({ id }),
  'Kyrie with pool()': (id) => fast.find({ id }),
  fetch: async (id) => (await fetch(`${url}/fabrics/${id}`)).json(),
  'openapi-fetch': async (id) => (await openApi.GET('/fabrics/{id}', { params: { path: { id } } })).data,
  axios: async (id) => (await axios.get(`${url}/fabrics/${id}`, { proxy: false })).data,
  got: (id) => got(`${url}/fabrics/${id}`).json(),
};

const load = (find) => () =>
  Promise.all(
    Array.from({ length: atOnce }, async () => {
      for (let id = 1; id <= callsEach; id++) assert.equal((await find(id)).kind, 'wool');
    }),
  );

const contenders = Object.fromEntries(Object.entries(finders).map(([name, find]) => [name, load(find)]));
const times = await race(contenders, { rounds: 15, warmUps: 3 });
console.table(
  times.map(([name, time]) => ({
    name,
    'calls/s': rounded((atOnce * callsEach * 1000) / time, 0),
    ratio: rounded(times[0][1] / time),
  })),
);
await pooled.close();
stop();
