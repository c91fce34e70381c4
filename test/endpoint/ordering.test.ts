import { Delete, Resource, ServerError, type Action } from 'kyrie';
import { expect, test } from 'vitest';
import { api, Fabric } from '../support/fabric.js';
import { reply } from '../support/server.js';

test('a call that waits for its turn keeps the arguments that it was given', async () => {
  @Resource()
  class Labelled extends Fabric {
    @Delete('/fabrics/:id/labels/:label') unlabel!: Action<{ label: string }>;
  }
  const { client, lines } = await api('');
  const fabric = Labelled.using(client).fromWire({ id: 1 });
  const [params, query] = [{ label: '' }, { by: '' }];
  await Promise.all(
    ['a', 'b', 'c'].map((name) => ((params.label = query.by = name), fabric.unlabel(params, { query }))),
  );
  expect(lines()).toEqual(['a', 'b', 'c'].map((name) => `DELETE /fabrics/1/labels/${name}?by=${name}`));
});

test('an update after a pending reload is sent, even with the value that the reload would discard', async () => {
  const { Fabric, lines } = await api({ id: 1, name: 'a' }, '');
  const fabric = Fabric.fromWire({ id: 1, name: 'a' }).assign({ name: 'b' });
  await Promise.all([fabric.reload(), fabric.update({ name: 'b' })]);
  expect(lines()).toEqual(['GET /fabrics/1', 'PATCH /fabrics/1 {"name":"b"}']);
});

test('two saves at once make one POST even where its answer is lost', async () => {
  const { Fabric, requests } = await api(reply(502), { id: 1 });
  const fabric = new Fabric({ name: 'a' });
  const failed = { status: 'rejected', reason: expect.any(ServerError) as unknown };
  expect(await Promise.allSettled([fabric.save(), fabric.save()])).toEqual([failed, failed]);
  expect(requests).toHaveLength(1);
  expect(await fabric.save()).toBe(true);
});

test('clearing an attribute survives a response, and a PUT saves it', async () => {
  const { Fabric, lines } = await api({ id: 1, note: 'n' }, '');
  const fabric = Fabric.fromWire({ id: 1, note: 'n' });
  const saving = fabric.update({ name: 'b' }, { headers: { 'x-a': '1' } });
  fabric.note = undefined;
  await saving;
  expect(fabric.changes).toEqual({ note: ['n', undefined] });
  await fabric.replace();
  expect([lines()[1], fabric.isDirty]).toEqual(['PUT /fabrics/1 {"name":"b"}', false]);
});
