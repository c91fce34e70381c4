import { ConflictError, Get, Resource, type Action } from 'kyrie';
import { expect, test } from 'vitest';
import { api, Fabric } from '../support/fabric.js';
import { reply } from '../support/server.js';

@Resource({ etag: true })
class Guarded extends Fabric {
  @Get('/fabrics/:id/note') loadNote!: Action;
}

const version = (etag: string, name = 'a') => reply(200, { id: 1, name }, { etag });

async function loaded(...answers: Parameters<typeof api>) {
  const { client, requests } = await api(...answers);
  const fabric = (await Guarded.using(client).find({ id: 1 })) as Guarded;
  const conditions = () =>
    requests.slice(1).map(({ headers }) => [headers['if-match'], headers['if-none-match']]);
  return { fabric, conditions };
}

test('a stale write is a conflict that keeps the edits', async () => {
  const { fabric, conditions } = await loaded(version('"1"'), version('"2"', 'b'), reply(412));
  await fabric.update({ name: 'b' });
  await expect(fabric.update({ name: 'c' })).rejects.toThrow(ConflictError);
  expect(fabric.changes).toEqual({ name: ['b', 'c'] });
  expect(conditions().map(([ifMatch]) => ifMatch)).toEqual(['"1"', '"2"']);
});

test("a 304 leaves the server's last values in place", async () => {
  const { fabric, conditions } = await loaded(version('"1"'), reply(304));
  fabric.name = 'edited';
  expect([await fabric.reload(), await fabric.reload(), fabric.name, fabric.isDirty]).toEqual([
    true,
    true,
    'a',
    false,
  ]);
  expect(conditions().map(([, ifNoneMatch]) => ifNoneMatch)).toEqual(['"1"', '"1"']);
});

test('a weak tag serves reloads only', async () => {
  const { fabric, conditions } = await loaded(version('W/"1"'));
  await fabric.update({ name: 'b' });
  await fabric.reload();
  expect(conditions()).toEqual([
    [undefined, undefined],
    [undefined, 'W/"1"'],
  ]);
});

test("another address neither gets nor replaces the record's tag, and a write without one outdates it", async () => {
  const { fabric, conditions } = await loaded(version('"1"'), version('"note"'), reply(204));
  await fabric.loadNote();
  await fabric.update({ name: 'b' });
  await fabric.update({ name: 'c' });
  expect(conditions().flat()).toEqual([undefined, undefined, '"1"', undefined, undefined, undefined]);
});

test('no condition is sent unless it is asked for', async () => {
  const { Fabric, requests } = await api(version('"1"'));
  await (await Fabric.find({ id: 1 })).update({ name: 'b' });
  expect(requests[1]!.headers).not.toHaveProperty('if-match');
});
