import { once } from 'node:events';
import {
  copyOf,
  Crud,
  DecodeError,
  Delete,
  NotFoundError,
  Param,
  Read,
  Resource,
  statusOf,
  Write,
  type One,
} from 'kyrie';
import { createStore } from 'kyrie/store';
import { describe, expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { failure, held, reply, type serve } from '../support/server.js';

@Resource()
class Mill extends Crud<Mill>('/mills') {
  @Read() readonly id!: number;
  @Write() name?: string;
}

@Resource({ etag: true })
class Fabric extends Crud<Fabric>('/fabrics') {
  @Read() readonly id!: number;
  @Write() name?: string;
  @Write() note?: string;
  @Write({ type: () => Mill }) mill?: Mill;
  @Delete('/fabrics/:id') static remove: One<void, { id: number }>;
}

async function stored(...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  const store = createStore(server.client);
  const events: string[] = [];
  for (const event of ['created', 'updated', 'destroyed'] as const)
    store.on(event, (record) => events.push(`${event} ${(record as Fabric).id}`));
  return { ...server, store, events, Fabrics: Fabric.using(store.client), Mills: Mill.using(store.client) };
}

const silk = { id: 1, name: 'silk', mill: { id: 5, name: 'm' } };

test('a record is one object from find, a list, an owner and its own creation', async () => {
  const { Fabrics, Mills, store } = await stored(
    silk,
    reply(201, { id: 2, mill: { id: 5 } }),
    [{ ...silk, note: 'n' }, { id: 2 }],
    { id: 5, name: 'renamed' },
  );
  const found = await Fabrics.find({ id: 1 });
  const made = new Fabrics({ name: 'wool' });
  await made.save();
  found.name = 'mine';
  const listed = await Fabrics.all().toArray();
  const mill = await Mills.find({ id: 5 });
  expect([
    listed[0] === found,
    listed[1] === made,
    found.mill === mill,
    made.mill === mill,
    store.peek(Mill, { id: '5' }) === mill,
  ]).not.toContain(false);
  expect([found.note, found.mill!.name, found.changes]).toEqual(['n', 'renamed', { name: ['silk', 'mine'] }]);
});

test('finding again clears dropped fields and takes the new ETag', async () => {
  const { Fabrics, requests } = await stored(
    reply(200, { id: 1, note: 'n' }, { etag: '"1"' }),
    reply(200, { id: 1 }, { etag: '"2"' }),
    reply(204),
  );
  const fabric = await Fabrics.find({ id: 1 });
  await Fabrics.find({ id: 1 });
  await fabric.update({ name: 'b' });
  expect([fabric.note, requests[2]!.headers['if-match']]).toEqual([undefined, '"2"']);
});

test('records under other parents, and rows that share an id, stay apart', async () => {
  @Resource()
  class Ticket extends Crud<Ticket, { shop: string }>('/shops/:shop/tickets') {
    @Param() readonly shop!: string;
    @Read() readonly id!: number;
  }
  const { store, Fabrics } = await stored({ id: 1 }, { id: 1 }, [
    { id: 3, name: 'a' },
    { id: 3, name: 'b' },
  ]);
  const Tickets = Ticket.using(store.client);
  const [bern, thun] = [
    await Tickets.find({ shop: 'bern', id: 1 }),
    await Tickets.find({ shop: 'thun', id: 1 }),
  ];
  expect([
    bern === thun,
    store.peek(Ticket, { shop: 'thun', id: 1 }) === thun,
    store.peek(Ticket, { id: 1 }),
  ]).toEqual([false, true, undefined]);
  expect((await Fabrics.all().toArray()).map(({ name }) => name)).toEqual(['a', 'b']);
});

describe('an older response', () => {
  test.each(['a list', 'a save', 'a push'])('only adds to what %s has brought', async (newer) => {
    const slow = held();
    const { Fabrics, store } = await stored(
      slow.handler,
      newer === 'a list' ? [{ id: 1, name: 'new' }] : reply(204),
    );
    const fabric = store.push(Fabric, { id: 1, name: 'old' });
    const finding = Fabrics.find({ id: 1 });
    await slow.arrived;
    if (newer === 'a list') await Fabrics.all().toArray();
    else if (newer === 'a save') await fabric.update({ name: 'new' });
    else store.push(Fabric, { id: 1, name: 'new' });
    slow.release({ id: 1, name: 'old', note: 'detail' });
    expect([(await finding) === fabric, fabric.name, fabric.note, fabric.isDirty]).toEqual([
      true,
      'new',
      'detail',
      false,
    ]);
  });

  test('does not bring back a destroyed record', async () => {
    const slow = held();
    const { Fabrics, store } = await stored(slow.handler, reply(204));
    const fabric = store.push(Fabric, silk);
    const listing = Fabrics.all().toArray();
    await slow.arrived;
    await fabric.destroy();
    slow.release([silk]);
    await listing;
    expect([statusOf(fabric).isDestroyed, store.peek(Fabric, { id: 1 })]).toEqual([true, undefined]);
  });
});

test("a list that is quicker than a creation's answer gives the user's object", async () => {
  const creation = held();
  const { Fabrics, store } = await stored(creation.handler, [{ id: 2, name: 'wool' }]);
  const made = new Fabrics({ name: 'wool' });
  const saving = made.save();
  await creation.arrived;
  store.client.on('response', () => creation.release(reply(201, { id: 2, name: 'wool' })));
  const [listed] = await Fabrics.all().toArray();
  expect([await saving, listed === made]).toEqual([true, true]);
});

describe('equal GETs in flight', () => {
  test('share one request, which one abort does not end', async () => {
    const slow = held();
    const { Fabrics, store, requests } = await stored(slow.handler, silk);
    const leaving = new AbortController();
    const [first, second, third] = [
      Fabrics.find({ id: 1 }, { signal: leaving.signal }),
      Fabrics.find({ id: 1 }),
      Fabrics.find({ id: 1 }),
    ];
    await slow.arrived;
    leaving.abort();
    expect(await failure(first)).toBe(leaving.signal.reason);
    slow.release(silk);
    expect([(await second) === (await third), requests.length]).toEqual([true, 1]);
    await Promise.all([
      Fabrics.find({ id: 1 }),
      Fabrics.find({ id: 1 }, { headers: { 'x-view': 'full' } }),
      store.client.get('/a'),
      store.client.get('/a'),
    ]);
    expect(requests).toHaveLength(4);
  });

  test('end their request when all have left, and fail together', async () => {
    let closed: Promise<unknown> | undefined;
    const leaving = new AbortController();
    const { Fabrics } = await stored((_, response) => {
      closed = once(response, 'close');
      leaving.abort();
    }, reply(404));
    await failure(Fabrics.find({ id: 1 }, { signal: leaving.signal }));
    expect(await closed).toEqual([]);
    const errors = await Promise.all([failure(Fabrics.find({ id: 1 })), failure(Fabrics.find({ id: 1 }))]);
    expect(errors).toEqual([expect.any(NotFoundError), expect.any(NotFoundError)]);
  });

  test('are not joined after a write', async () => {
    const slow = held();
    const { Fabrics } = await stored(slow.handler, reply(201, { id: 2 }), [{ id: 2 }]);
    const before = Fabrics.all().toArray();
    await slow.arrived;
    await new Fabrics().save();
    expect(await Fabrics.all().toArray()).toHaveLength(1);
    slow.release([]);
    expect(await before).toHaveLength(0);
  });
});

test('writes and pushes are announced', async () => {
  const { Fabrics, store, events } = await stored(reply(201, { id: 2 }), reply(204), reply(422), reply(204));
  const fabric = new Fabrics({ name: 'a' });
  await fabric.save();
  await fabric.update({ name: 'b' });
  await fabric.update({ name: 'c' });
  await fabric.destroy();
  const pushed = store.push(Fabric, silk);
  expect(store.push(Fabric, { id: 1, note: 'n' })).toBe(pushed);
  await Fabrics.remove({ id: 1 });
  expect(events).toEqual(['created 2', 'updated 2', 'destroyed 2', 'created 1', 'updated 1', 'destroyed 1']);
  expect(() => store.push(Fabric, { name: 'no id' })).toThrow(DecodeError);
});

test.each([reply(204), { ...silk, name: 'draft', mill: { id: 5, name: 'n' } }])(
  'a saved draft updates the held record, and stays apart: %#',
  async (answer) => {
    const { store } = await stored(answer);
    const fabric = store.push(Fabric, silk);
    const [draft, mill] = [copyOf(fabric), fabric.mill];
    draft.assign({ name: 'draft' }).mill!.name = 'n';
    expect([fabric.name, mill!.name]).toEqual(['silk', 'm']);
    await draft.save();
    expect([fabric.name, mill!.name, fabric.isDirty]).toEqual(['draft', 'n', false]);
    expect([store.peek(Fabric, { id: 1 }) === fabric, fabric.mill === mill, draft.mill === mill]).toEqual([
      true,
      true,
      false,
    ]);
  },
);

test('clear forgets records, calls in flight, and what old records do later', async () => {
  const slow = held();
  const { Fabrics, store, events } = await stored(slow.handler, { id: 2, name: 'theirs' }, silk);
  const old = store.push(Fabric, silk);
  const finding = Fabrics.find({ id: 2 });
  await slow.arrived;
  store.clear();
  const theirs = await Fabrics.find({ id: 2 });
  slow.release({ id: 2, name: 'ours', note: 'private' });
  await old.update({ name: 'b' });
  expect([
    (await finding) === theirs,
    theirs.note,
    store.peek(Fabric, { id: 1 }),
    store.peek(Mill, { id: 5 }),
    events,
  ]).toEqual([false, undefined, undefined, undefined, ['created 1']]);
});

test('another store, the base client and an extended client share nothing', async () => {
  const { Fabrics, store, client, requests } = await stored(silk);
  const clients = [
    createStore(client).client,
    createStore(store.client).client,
    client,
    store.client.extend({}),
  ];
  const found = await Promise.all(
    [Fabrics, ...clients.map((each) => Fabric.using(each))].map((type) => type.find({ id: 1 })),
  );
  expect([new Set(found).size, requests.length]).toEqual([5, 5]);
});
