// Makes many calls, a tenth of them troubled, and prints what is left afterwards. It has a process to itself, so
// that every socket and timer in it is the client's.
import { getEventListeners } from 'node:events';
import { createClient, Get, KyrieError, Model, pageNumber, Patch, Read, Resource, Write } from 'kyrie';
import type { Action, CallOptions, One, Paged } from 'kyrie';
import { pool } from 'kyrie/node';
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
});
const [Patient, Hurried] = [Fabric.using(client), Fabric.using(client.extend({ totalTimeout: 30 }))];
const lifetime = new AbortController().signal;
const shared = Array.from({ length: 8 }, (_, id) => Patient.fromWire({ id, name: '' }));

type Work = (id: number, options: CallOptions) => Promise<unknown>;

const find =
  (type: typeof Fabric): Work =>
  async (id, options) => {
    const found = await type.find({ id }, options);
    if (found.id !== id) throw new Error("Got another call's answer");
    return found;
  };
const save: Work = (id, options) => shared[id % shared.length]!.assign({ name: `${id}` }).save({}, options);
const leaveWalk: Work = async (_, options) => {
  for await (const page of Patient.all({}, options).pages({ prefetch: 2 })) return page;
  throw new Error('Got no page');
};
const leaveDownload: Work = async (id, options) => (await Patient.download({ id }, options)).cancel();
const works = [find(Patient), save, find(Patient), leaveWalk, find(Patient), save, leaveDownload];

const withFault = (fault: string) => ({ 'x-fault': fault });

function abortedAfter(delay: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), delay);
  return controller.signal;
}

const troubles: ((work: Work, id: number) => Promise<unknown>)[] = [
  ...faultNames.flatMap((fault) =>
    [fault, `${fault} once`].map((plan) => (work: Work, id: number) => {
      const timeout = fault.startsWith('stall') ? 20 : undefined;
      return work(id, { signal: lifetime, headers: withFault(plan), timeout });
    }),
  ),
  (_, id) => find(Hurried)(id, { signal: lifetime, headers: withFault('stall') }),
  (_, id) => leaveDownload(id, { signal: lifetime, headers: withFault('stall in the body') }),
  (work, id) => work(id, { signal: AbortSignal.abort() }),
  // The delays vary, so that these are aborted in a queue, on the way and between attempts.
  ...['', 'stall', 'stall in the body', 'come back later'].map(
    (fault) => (work: Work, id: number) =>
      work(id, { signal: abortedAfter(id % 97), headers: withFault(fault) }),
  ),
];

const outcomes: Record<string, number> = {};
const watched: WeakRef<object>[] = [];

async function call(id: number): Promise<void> {
  const work = works[id % works.length]!;
  const trouble = id % 10 === 0 ? troubles[Math.floor(id / 10 / works.length) % troubles.length] : undefined;
  let outcome = 'done';
  let result: unknown;
  try {
    result = await (trouble ? trouble(work, id) : work(id, { signal: lifetime }));
  } catch (error) {
    const { name } = (result = error) as Error;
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
    heapGrowth,
    watched: watched.length,
  }),
);
// What is left would keep the process alive, and the report says more than a hang.
if (left.sockets + left.timers.length > 0) process.exit();
