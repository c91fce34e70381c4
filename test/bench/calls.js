// Each contender has a process to itself, as in an application. In a shared one, each would collect the garbage
// of the one before it, and Kyrie's calls would shape how ky's code is compiled. No collection is forced, because
// that throws away compiled code, and a short round then measures the compiler.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { loadFabric } from './compile.js';
import { race, rounded } from './measure.js';
import { startServer } from './server.js';

const [atOnce, callsEach] = [16, 250];

async function kyrie(options) {
  const { Fabric, createClient } = await loadFabric();
  const Bound = Fabric.using(createClient(options));
  return (id) => Bound.find({ id });
}

const finders = {
  async ky(url) {
    const { default: ky } = await import('ky');
    return (id) => ky(`${url}/fabrics/${id}`).json();
  },
  Kyrie: (url) => kyrie({ baseUrl: url }),
  async 'Kyrie with pool()'(url) {
    const { pool } = await import('kyrie/node');
    return kyrie({ baseUrl: url, fetch: pool() });
  },
  fetch: (url) => async (id) => (await fetch(`${url}/fabrics/${id}`)).json(),
  async 'openapi-fetch'(url) {
    const { default: createClient } = await import('openapi-fetch');
    const client = createClient({ baseUrl: url });
    return async (id) => (await client.GET('/fabrics/{id}', { params: { path: { id } } })).data;
  },
  async axios(url) {
    const { default: axios } = await import('axios');
    return async (id) => (await axios.get(`${url}/fabrics/${id}`, { proxy: false })).data;
  },
  async got(url) {
    const { default: got } = await import('got');
    return (id) => got(`${url}/fabrics/${id}`).json();
  },
};

/** Runs a round whenever the parent asks for one. */
async function contend(name, url) {
  const find = await finders[name](url);
  const caller = async () => {
    for (let id = 1; id <= callsEach; id++) assert.equal((await find(id)).kind, 'wool');
  };
  process.on('message', async () => {
    await Promise.all(Array.from({ length: atOnce }, caller));
    process.send('done');
  });
  process.on('disconnect', () => process.exit());
  process.send('ready');
}

async function compare() {
  const { url, stop } = await startServer();
  const children = [];
  const contenders = {};
  for (const name of Object.keys(finders)) {
    const child = fork(import.meta.filename, [name, url]);
    child.on('exit', (code) => assert.equal(code, 0, `${name} failed`));
    await once(child, 'message');
    children.push(child);
    contenders[name] = () => {
      child.send('go');
      return once(child, 'message');
    };
  }
  const times = await race(contenders, { rounds: 11, warmUps: 3 });
  console.table(
    times.map(([name, time]) => ({
      name,
      'calls/s': rounded((atOnce * callsEach * 1000) / time, 0),
      ratio: rounded(times[0][1] / time),
    })),
  );
  for (const child of children) child.disconnect();
  stop();
}

await (process.send ? contend(...process.argv.slice(2)) : compare());
