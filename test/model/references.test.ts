import { copyOf, Crud, Get, ParamError, Read, Resource, Write, type Many } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

@Resource({ reference: (id) => id })
class Maker extends Crud<Maker>('/makers') {
  @Read() readonly id!: number;
  @Write() name!: string;
}

@Resource({
  keys: 'snake_case',
  paramOptions: {
    order: { in: 'query', encode: (name: string, spell) => spell(name) },
    tenant: { in: 'header' },
  },
})
class Lamp extends Crud<Lamp>('/lamps') {
  @Read() readonly id!: number;
  @Write() order?: number;
  @Write({ type: () => Maker, key: { write: 'maker_id' } }) maker!: Maker;

  @Get('/lamps', { paramOptions: { tenant: {} } }) static search: Many<Lamp, object>;
}

const lamp = { id: 1, maker: { id: 5, name: 'Flos' } };

test('a record with reference is sent as its id, and keeps its edits to itself', async () => {
  const { client, lines } = await api(lamp, reply(204));
  const arc = await Lamp.using(client).find({ id: 1 });
  const flos = arc.maker.assign({ name: 'FLOS' });
  expect([arc.isDirty, copyOf(arc).maker === flos]).toEqual([false, true]);
  await arc.update({ maker: new Maker({ id: 6 }) });
  await arc.update({ maker: flos });
  expect(lines().slice(1)).toEqual(['PATCH /lamps/1 {"maker_id":6}', 'PATCH /lamps/1 {"maker_id":5}']);
  expect(flos.changes).toEqual({ name: ['Flos', 'FLOS'] });
  await expect(arc.update({ maker: new Maker() })).rejects.toThrow(ParamError);
});

test("a resource's paramOptions give way to an endpoint's, and in a write to an attribute", async () => {
  const { client, lines, requests } = await api([], [], reply(201, lamp));
  const Lamps = Lamp.using(client);
  await Lamps.all({ order: 'soldOn', tenant: 'a' }).toArray();
  await Lamps.search({ order: 'soldOn', tenant: 'a' });
  await new Lamps({ order: 3 }).save();
  expect(lines()).toEqual([
    'GET /lamps?order=sold_on',
    'GET /lamps?tenant=a&order=sold_on',
    'POST /lamps {"order":3}',
  ]);
  expect(requests[0]?.headers.tenant).toBe('a');
});
