import { Crud, dictionaryOf, Param, Read, Resource, Write } from 'kyrie';
import { watchDrift } from 'kyrie/testing';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

class Price {
  @Write() cents!: number;
}

@Resource({ keys: 'snake_case', subtype: ({ kind }) => (kind === 'floor' ? FloorLamp : undefined) })
class Lamp extends Crud<Lamp>('/lamps') {
  @Read() readonly id!: number;
  @Write() displayName?: string;
  @Write() soldOn?: unknown;
  @Write({ writeOnly: true }) comment?: string;
  @Param() shop?: string;
}

@Resource()
class FloorLamp extends Lamp {
  @Read() readonly kind!: string;
  @Read({ type: () => Date }) readonly madeAt?: Date;
  @Read({ type: () => String }) readonly batch?: string;
  @Read({ key: ['size', 'height'] }) readonly height?: number;
  @Read({ type: () => dictionaryOf(Price) }) readonly prices?: Record<string, Price>;
  @Read({ type: () => [Lamp] }) readonly similar?: Lamp[];
}

const lamp = { id: 1, display_name: 'Arc', sold_on: null };

async function watching(...answers: Parameters<typeof api>) {
  const server = await api(...answers);
  const drift = watchDrift(server.client);
  const found = () => drift.report().map(({ resource, field, kind }) => `${resource}.${field} ${kind}`);
  return { ...server, drift, found, Lamps: Lamp.using(drift.client) };
}

test('reports each kind once, in order, with no values', async () => {
  const { Lamps, drift } = await watching({ id: 1, name: 'Arc', sold_on: '2030-01-15T09:30:00+01:00' });
  expect(drift.report()).toEqual([]);
  await (await Lamps.find({ id: 1 })).reload();
  expect(drift.report()).toEqual([
    { resource: 'Lamp', field: 'displayName', kind: 'missing' },
    { resource: 'Lamp', field: 'name', kind: 'undeclared' },
    { resource: 'Lamp', field: 'soldOn', kind: 'untyped-date' },
  ]);
});

test('an attribute is missing only while no response had it', async () => {
  const { Lamps, found } = await watching([{ id: 1, display_name: 'Arc' }], lamp);
  await Lamps.all().toArray();
  expect(found()).toEqual(['Lamp.soldOn missing']);
  await Lamps.find({ id: 1 });
  expect(found()).toEqual([]);
});

test.each([
  [['2030-01-15', null, ''], true],
  [[['2030-01-15 09:30:00 UTC']], true],
  [['2030-01-15', 'soon', '2030-01-16'], false],
  [['2030-13-45'], false],
  [[20300115], false],
])('an attribute is a date where all of its values are: %j', async (values, isDate) => {
  const { Lamps, found } = await watching(values.map((value, id) => ({ ...lamp, id, sold_on: value })));
  await Lamps.all().toArray();
  expect(found()).toEqual(isDate ? ['Lamp.soldOn untyped-date'] : []);
});

test("looks into subtypes and nested classes, and keeps a dictionary's keys to itself", async () => {
  const prices = { 'ann@example.com': { cents: 5, tax: 1 } };
  const dates = { made_at: '2030-01-15', batch: '2030-01-15' };
  const { Lamps, found } = await watching({
    ...lamp,
    ...dates,
    kind: 'floor',
    size: { height: 2 },
    prices,
    similar: [{ id: 2 }],
  });
  await Lamps.find({ id: 1 });
  expect(found()).toEqual(['Price.tax undeclared']);
});

test('an update that is answered with an envelope is saved, and reported', async () => {
  const { Lamps, found } = await watching(lamp, { data: { ...lamp, display_name: 'B' }, took: 3 });
  expect(await (await Lamps.find({ id: 1 })).update({ displayName: 'B' })).toBe(true);
  expect(found()).toEqual(['Lamp.data undeclared']);
});

test('an envelope that makes a call fail is reported too', async () => {
  const { Lamps, found } = await watching({ lamp });
  await expect(Lamps.find({ id: 1 })).rejects.toThrow(/unwrap/);
  expect(found()).toEqual(['Lamp.lamp undeclared']);
});

test.each([
  reply(204),
  { ok: true },
  reply(202, { id: 77, state: 'queued' }),
  reply(422, { errors: { name: ['is taken'] } }),
])('a receipt, a job or a refusal is no drift: %#', async (answer) => {
  const { Lamps, found } = await watching(lamp, answer);
  await (await Lamps.find({ id: 1 })).update({ displayName: 'B' });
  expect(found()).toEqual([]);
});

test("a write's answer counts, and only calls through the watching client do", async () => {
  const { Lamps, client, found } = await watching({ ...lamp, watts: 40 }, reply(201, { ...lamp, volts: 12 }));
  await Lamp.using(client).find({ id: 1 });
  await new Lamps({ displayName: 'Arc' }).save();
  expect(found()).toEqual(['Lamp.volts undeclared']);
});
