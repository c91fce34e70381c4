// Makes many calls, a tenth of them troubled, and prints what is left afterwards. It has a process to itself, so
// that every socket and timer in it is the client's.
import { getEventListeners } from 'node:events';
import {
  bearer,
  createClient,
  Get,
  KyrieError,
  Model,
  pageNumber,
  Patch,
  Post,
  Read,
  Resource,
  Write,
} from 'kyrie';
import type { Action, CallOptions, Client, One, Paged } from 'kyrie';
import { pool } from 'kyrie/node';
import { createStore } from 'kyrie/store';
import { faultNames } from './faults.js';
import { collectGarbage, watchLeftovers } from './leftovers.js';

const [baseUrl, transport, ...numbers] = process.argv.slice(2);
const [total = 0, concurrency = 0] = numbers.map(Number);

@Resource()
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: pageNumber({ totalPages: 'pages' }), unwrap: 'items' })
  static all: Paged<Fabric>;
  @Get('/fabrics/:id', { returns: 'stream' }) static download: One<ReadableStream, { id: number }>;
  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
}

const leftovers = watchLeftovers();
const client = createClient({
  baseUrl,
  concurrency,
  fetch: transport === 'pool' ? pool() : undefined,
  timeout: 600_000,
  totalTimeout: 900_000,
  retry: { interval: 1 },
  idempotencyKey: true,
  auth: bearer('token-SECRET'),
});

let printedSecrets = 0;
function print(value: unknown) {
  if (JSON.stringify(value).includes('SECRET')) printedSecrets++;
}

const logged = client.extend({ log: { logger: print } });
const withAndWithoutStore = (base: Client) => [Fabric.using(base), Fabric.using(createStore(base).client)];
const [calm, troubled] = [withAndWithoutStore(client), withAndWithoutStore(logged)];
const Hurried = Fabric.using(logged.extend({ totalTimeout: 30 }));
const lifetime = new AbortController().signal;
const shared = Array.from({ length: 8 }, (_, id) =>
  calm[id % calm.length]!.fromWire({ id: -1 - id, name: '' }),
);

type Options = Omit<CallOptions, 'headers'> & { headers?: Record<string, string> };
type Work = (type: typeof Fabric, id: number, options: Options) => Promise<unknown>;

const find: Work = async (type, id, options) => {
  const found = await type.find({ id }, options);
  if (found.id !== id) throw new Error("Got another call's answer");
  return found;
};
const save: Work = (_, id, options) =>
  shared[id % shared.length]!.assign({ name: `${id}` }).save({}, options);
const leaveWalk: Work = async (type, _, options) => {
  for await (const page of type.all({}, options).pages({ prefetch: 2 })) return page;
  throw new Error('Got no page');
};
const leaveDownload: Work = async (type, id, options) => (await type.download({ id }, options)).cancel();

/** Tries again after a failure, as a user would. The server counts what it creates twice. */
const create: Work = async (type, id, options) => {
  const fabric = new type({ name: `${id}` });
  try {
    return await fabric.create({}, options);
  } finally {
    if (!fabric.isPersisted) await fabric.create();
  }
};

/** Undoes an edit whose save failed, which the server may have taken all the same. */
const editAndUndo: Work = async (type, id, options) => {
  const fabric = type.fromWire({ id, name: 'old' }).assign({ name: 'new' });
  const saving = fabric.save({}, { ...options, headers: { ...options.headers, 'x-version': '1' } });
  await saving.catch(() => fabric.assign({ name: 'old' }).save({}, { headers: { 'x-version': '2' } }));
  const { data } = await client.get<{ name?: string }>(`/fabrics/${id}?stored=`);
  if ((data.name ?? 'old') !== fabric.name) throw new Error('An edit was lost');
  return saving;
};

const works = [find, save, find, leaveWalk, create, find, save, leaveDownload, editAndUndo];

const withFault = (fault: string) => ({ 'x-fault': fault });

function abortedAfter(delay: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), delay);
  return controller.signal;
}

type Job = (options: Options) => Promise<unknown>;

const troubles: ((job: Job, id: number) => Promise<unknown>)[] = [
  ...faultNames.flatMap((fault) =>
    [fault, `${fault} once`].map((plan) => (job: Job) => {
      const timeout = fault.startsWith('stall') ? 20 : undefined;
      return job({ signal: lifetime, headers: withFault(plan), timeout });
    }),
  ),
  (_, id) => find(Hurried, id, { signal: lifetime, headers: withFault('stall') }),
  (_, id) => leaveDownload(troubled[0]!, id, { signal: lifetime, headers: withFault('stall in the body') }),
  (job) => job({ signal: AbortSignal.abort() }),
  ...['repeat the token', 'send to a stranger'].map(
    (fault) => (job: Job) => job({ headers: withFault(fault) }),
  ),
  // The delays vary, so that these are aborted in a queue, on the way and between attempts.
  ...['', 'stall', 'stall in the body', 'come back later'].map(
    (fault) => (job: Job, id: number) => job({ signal: abortedAfter(id % 97), headers: withFault(fault) }),
  ),
];

const outcomes: Record<string, number> = {};
const watched: WeakRef<object>[] = [];

async function call(id: number): Promise<void> {
  const trouble = id % 10 === 0 ? troubles[Math.floor(id / 10 / works.length) % troubles.length] : undefined;
  // Seven shares no factor with the other cycles, so that every pairing comes up.
  const type = (trouble ? troubled : calm)[(id % 7) % calm.length]!;
  const job: Job = (options) => works[id % works.length]!(type, id, options);
  let outcome = 'done';
  let result: unknown;
  try {
    result = await (trouble ? trouble(job, id) : job({ signal: lifetime }));
  } catch (error) {
    const { name, stack } = (result = error) as Error;
    print([error, stack]);
    const isDue = trouble && (error instanceof KyrieError || name === 'AbortError');
    outcome = isDue ? name : `Unexpected ${String(error)}`;
  }
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  if (typeof result === 'object' && result && id % 30 === 0) watched.push(new WeakRef(result));
}

let next = 0;

/** Makes the calls up to `end`, and returns the size of the heap after them. */
async function callUpTo(end: number): Promise<number> {
  const caller = async () => {
    while (next < end) await call(next++);
  };
  await Promise.all(Array.from({ length: concurrency * 2 }, caller));
  await collectGarbage();
  return process.memoryUsage().heapUsed;
}

const warmHeap = await callUpTo(total / 4);
const heapGrowth = (await callUpTo(total)) - warmHeap;

// The server answers these only once every slot is in use, and says how many were.
const crowd = await Promise.allSettled(
  Array.from({ length: concurrency * 2 }, () =>
    client.get<number>('/crowd', { timeout: 20_000, retry: false }),
  ),
);
const slots = Math.max(...crowd.map((each) => (each.status === 'fulfilled' ? each.value.data : 0)));
const saved = await Promise.all(shared.map((fabric) => fabric.update({ name: 'last' })));

const left = await leftovers();
await collectGarbage();
const retained = watched.filter((reference) => reference.deref()).length;
const listeners = getEventListeners(lifetime, 'abort').length;
console.log(
  JSON.stringify({
    ...left,
    outcomes,
    slots,
    saved,
    listeners,
    retained,
    printedSecrets,
    heapGrowth,
    watched: watched.length,
  }),
);
// What is left would keep the process alive, and the report says more than a hang.
if (left.sockets + left.timers.length > 0) process.exit();
