// Each contender first has a process to itself, as in an application. Then they share one, where each collects the
// garbage of the one before it, and Kyrie's calls shape how ky's code is compiled. No collection is forced, because
// that throws away compiled code, and a short round then measures the compiler.
import assert from 'node:assert/strict';
import { loadFabric } from './compile.js';
import { rounded } from './measure.js';
import { contend, raceInProcesses } from './processes.js';
import { startServer } from './server.js';

const [atOnce, callsEach] = [16, 250];
// The compiler is still at work on the longer call paths after 20,000 calls.
const schedule = { rounds: 11, warmUps: 8 };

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

async function roundFor(name, url) {
  const find = await finders[name](url);
  const caller = async () => {
    for (let id = 1; id <= callsEach; id++) assert.equal((await find(id)).kind, 'wool');
  };
  return () => Promise.all(Array.from({ length: atOnce }, caller));
}

async function runChild(url, ...names) {
  const rounds = {};
  for (const name of names) rounds[name] = await roundFor(name, url);
  contend(rounds);
}

async function compare(title, url, groups) {
  const times = new Map(await raceInProcesses(import.meta.filename, [url], groups, schedule));
  console.log(title);
  console.table(
    Array.from(times, ([name, time]) => ({
      name,
      'calls/s': rounded((atOnce * callsEach * 1000) / time, 0),
      'against ky': rounded(times.get('ky') / time),
      'against fetch': rounded(times.get('fetch') / time),
    })),
  );
}

async function main() {
  const { url, stop } = await startServer();
  await compare(
    'A process each',
    url,
    Object.keys(finders).map((name) => [name]),
  );
  await compare('One process', url, [['ky', 'Kyrie', 'Kyrie with pool()', 'fetch']]);
  stop();
}

await (process.send ? runChild(...process.argv.slice(2)) : main());
