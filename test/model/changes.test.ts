import { inspect } from 'node:util';
import { ParamError, ServerError } from 'kyrie';
import { expect, test } from 'vitest';
import { computed, reactive } from 'vue';
import { api, Fabric } from '../support/fabric.js';
import { held, reply } from '../support/server.js';

const wire = { id: 1, name: 'a', tags: ['t'], address: { city: 'Chur' }, due: '2020-06-15T12:00:00Z' };

test('edits in place are changes, and rollback undoes them', () => {
  const fabric = Fabric.fromWire(wire);
  fabric.tags.push('x');
  fabric.address!.city = 'Bern';
  fabric.due!.setUTCFullYear(2030);
  expect(fabric.changes).toEqual({
    tags: [['t'], ['t', 'x']],
    address: [{ city: 'Chur' }, { city: 'Bern' }],
    due: [new Date(wire.due), new Date('2030-06-15T12:00:00Z')],
  });
  expect(wire.tags).toEqual(['t']);
  fabric.changes.tags![0]!.push('no way into the baseline');
  expect({ ...fabric.rollback() }).toEqual({ ...wire, due: new Date(wire.due) });
  fabric.tags.push('again');
  expect(fabric.isDirty).toBe(true);
});

test('values are compared by value', async () => {
  const { Fabric } = await api([wire]);
  const [fabric] = await Fabric.all();
  fabric!.name = 'b';
  fabric!.assign({ name: 'a', address: { city: 'Chur' }, due: new Date(wire.due) });
  expect([fabric!.changes, fabric!.isDirty]).toEqual([{}, false]);
});

test('given attributes start as changes, and defaults do not', async () => {
  const { Fabric, lines } = await api('');
  expect(new Fabric({ id: 1, name: 'a' }).changes).toEqual({ name: [undefined, 'a'] });
  await new Fabric({ id: 1 }).update({ name: 'b' });
  await new Fabric({ id: 1 }).update({ tags: [] });
  await new Fabric({ id: 1, tags: [] }).save();
  expect(lines()).toEqual(
    ['{"name":"b"}', '{"tags":[]}', '{"tags":[]}'].map((body) => `PATCH /fabrics/1 ${body}`),
  );
});

test('assign ignores what is not writable', () => {
  const fabric = Fabric.fromWire(wire);
  fabric.assign(JSON.parse('{"id":2,"save":1,"other":1,"__proto__":{"x":1},"name":"b"}') as never);
  expect(fabric.toJSON()).toEqual({ ...wire, name: 'b', due: '2020-06-15T12:00:00.000Z' });
  expect(fabric.save).toBeTypeOf('function');
  expect(() => fabric.assign('b' as never)).toThrow(ParamError);
});

test('isPersisted follows the id and the server', async () => {
  const { Fabric, requests } = await api('');
  const fabric = new Fabric({ id: 0 });
  expect([new Fabric().isPersisted, fabric.isPersisted]).toEqual([false, true]);
  await fabric.destroy();
  expect(fabric.isPersisted).toBe(false);
  await expect(fabric.update({ name: 'a' })).rejects.toThrow(/was destroyed/);
  expect(requests).toHaveLength(1);
});

test('an edit made while a save is in flight survives, and stays a change', async () => {
  const answer = held();
  const { Fabric, lines } = await api(answer.handler);
  const fabric = Fabric.fromWire(wire);
  fabric.name = 'b';
  fabric.tags.push('sent');
  const saving = fabric.save();
  fabric.name = 'c';
  await answer.arrived;
  fabric.tags.push('later');
  answer.release({ ...wire, name: 'b', tags: ['t', 'sent'], note: 'from the server' });
  await saving;
  expect(lines()).toEqual(['PATCH /fabrics/1 {"name":"b","tags":["t","sent"]}']);
  expect(fabric.note).toBe('from the server');
  expect(fabric.changes).toEqual({
    name: ['b', 'c'],
    tags: [
      ['t', 'sent'],
      ['t', 'sent', 'later'],
    ],
  });
});

test('setting a value back while its save is in flight is a change', async () => {
  const { Fabric } = await api({ name: 'b' });
  const fabric = Fabric.fromWire(wire);
  const saving = fabric.update({ name: 'b' });
  fabric.name = 'a';
  await saving;
  expect(fabric.changes).toEqual({ name: ['b', 'a'] });
});

test("a response gives the server's form of what was sent, and keeps equal values in place", async () => {
  const { Fabric } = await api({ ...wire, name: 'B' });
  const fabric = Fabric.fromWire(wire);
  const { tags } = fabric;
  await fabric.update({ name: 'b' });
  expect([fabric.name, fabric.isDirty]).toEqual(['B', false]);
  expect(fabric.tags).toBe(tags);
});

test('two saves at once on a new record make one POST, and writes run in order', async () => {
  const { Fabric, lines } = await api({ id: 1 }, '');
  const fabric = new Fabric({ name: 'a' });
  expect(await Promise.all([fabric.save(), fabric.save()])).toEqual([true, true]);
  await Promise.all([fabric.update({ name: 'b' }), fabric.update({ name: 'c' }), fabric.destroy()]);
  expect(lines()).toEqual([
    'POST /fabrics {"name":"a","tags":[]}',
    'PATCH /fabrics/1 {"name":"b"}',
    'PATCH /fabrics/1 {"name":"c"}',
    'DELETE /fabrics/1',
  ]);
});

test('a call that is aborted while it waits lets no later one jump ahead', async () => {
  const answer = held();
  const { Fabric, lines } = await api(answer.handler, '');
  const fabric = Fabric.fromWire(wire);
  const controller = new AbortController();
  const first = fabric.update({ name: 'b' });
  const second = fabric.replace({}, { signal: controller.signal });
  controller.abort(new Error('stop'));
  await expect(second).rejects.toThrow('stop');
  const third = fabric.update({ note: 'n' });
  await answer.arrived;
  answer.release('');
  await Promise.all([first, third]);
  expect(lines()).toEqual(['PATCH /fabrics/1 {"name":"b"}', 'PATCH /fabrics/1 {"note":"n"}']);
});

test('a failed save leaves the changes, and the next one sends them', async () => {
  const { Fabric, lines } = await api(reply(500), '');
  const fabric = Fabric.fromWire(wire);
  await expect(fabric.update({ name: 'b' })).rejects.toThrow(ServerError);
  await fabric.save();
  expect(lines()[1]).toBe('PATCH /fabrics/1 {"name":"b"}');
});

test('rollback after two refusals gives the values as loaded, and no errors', async () => {
  const { Fabric } = await api(reply(422, { errors: { name: ['is taken'] } }));
  const fabric = Fabric.fromWire(wire);
  expect([await fabric.update({ name: 'b' }), await fabric.update({ name: 'c' })]).toEqual([false, false]);
  expect(fabric.isValid).toBe(false);
  fabric.rollback();
  expect([fabric.name, fabric.errors, fabric.isValid, fabric.isDirty]).toEqual(['a', {}, true, false]);
});

test('a reload discards earlier edits, and keeps those made since it was called', async () => {
  const { Fabric } = await api({ id: 1, name: 'server', note: 'server' });
  const fabric = Fabric.fromWire(wire).assign({ name: 'early' });
  const reloading = fabric.reload();
  fabric.note = 'late';
  await reloading;
  expect(fabric).toMatchObject({ name: 'server', tags: ['t'] });
  expect(fabric.changes).toEqual({ note: ['server', 'late'] });
});

test('keys, spread, structuredClone and inspection see attributes only', async () => {
  const { Fabric } = await api({ id: 1, name: 'a' });
  const expected = { id: 1, name: 'a', tags: [] };
  for (const fabric of [await Fabric.find({ id: 1 }), new Fabric({ id: 1, name: 'a' })]) {
    expect(Reflect.ownKeys({ ...fabric }).sort()).toEqual(['id', 'name', 'tags']);
    expect(structuredClone(fabric)).toStrictEqual(expected);
    expect(inspect(fabric)).toBe("Fabric { id: 1, name: 'a', tags: [] }");
  }
});

test("a record inside Vue's reactive makes the same requests, and updates what is computed from it", async () => {
  const { Fabric, lines } = await api({ ...wire, name: 'silk' });
  const fabric = reactive(new Fabric({ name: 'silk' }));
  const isDirty = computed(() => fabric.isDirty);
  expect(isDirty.value).toBe(true);
  await Promise.all([fabric.save(), fabric.save()]);
  expect(isDirty.value).toBe(false);
  fabric.tags.push('soft');
  expect(isDirty.value).toBe(true);
  await fabric.save();
  expect(isDirty.value).toBe(false);
  expect(lines()).toEqual([
    'POST /fabrics {"name":"silk","tags":[]}',
    'PATCH /fabrics/1 {"tags":["t","soft"]}',
  ]);
});
