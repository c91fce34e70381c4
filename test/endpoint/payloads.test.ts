import { Delete, Get, Model, ParamError, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

test('each verb sends its row of the table', async () => {
  const { Fabric, lines } = await api({ id: 1, created_at: '2020-01-01T00:00:00Z' });
  const silk = new Fabric({ name: 'silk', addressLine1: 'x' });
  await silk.create();
  silk.tags.push('soft');
  await silk.save();
  await silk.replace();
  await silk.reload();
  await silk.destroy();
  expect(lines()).toEqual([
    'POST /fabrics {"name":"silk","tags":[],"address_line_1":"x"}',
    'PATCH /fabrics/1 {"tags":["soft"]}',
    'PUT /fabrics/1 {"name":"silk","tags":["soft"],"address_line_1":"x"}',
    'GET /fabrics/1',
    'DELETE /fabrics/1',
  ]);
});

test('the id is added where the path does not hold it', async () => {
  @Resource({ id: 'uid', payloads: { DELETE: 'all' } })
  class Thing extends Model<Thing> {
    @Read({ key: 'UID' }) readonly uid!: number;
    @Write() name!: string;
    @Put('/thing') replace!: Action;
    @Patch('/thing') save!: Action;
    @Get('/thing') reload!: Action;
    @Delete('/thing') destroy!: Action;
    @Post('/thing/ping', { payload: 'none' }) ping!: Action<{ loud?: boolean }>;
  }
  const { client, lines } = await api({ UID: 4 });
  const thing = Thing.using(client).fromWire({ UID: 4, name: 'a' });
  await thing.replace();
  await thing.update({ name: 'b' });
  await thing.reload();
  await thing.ping();
  await thing.ping({ loud: true });
  await thing.destroy();
  expect(lines()).toEqual([
    'PUT /thing {"UID":4,"name":"a"}',
    'PATCH /thing {"UID":4,"name":"b"}',
    'GET /thing?UID=4',
    'POST /thing/ping',
    'POST /thing/ping {"loud":true}',
    'DELETE /thing?UID=4&name=b',
  ]);
});

test('passed parameters take wire names, and keys inside their values are left alone', async () => {
  const { Fabric, requests, lines } = await api([], [], { id: 1 });
  await Fabric.all({ ids: [], addressLine1: 'a b', perPage: 2, gone: undefined });
  await Fabric.all({ filter: { minSize: { gte: 2 } }, since: new Date(0) }, { query: { rawName: 1 } });
  await Fabric.insert({ addressLine1: 'x', extraData: { keepMe: null } });
  expect(lines()[0]).toBe('GET /fabrics?ids=&address_line_1=a%20b&per_page=2');
  expect([...requests[1]!.query]).toEqual([
    ['filter[minSize][gte]', '2'],
    ['since', '1970-01-01T00:00:00.000Z'],
    ['rawName', '1'],
  ]);
  expect(lines()[2]).toBe('POST /fabrics {"address_line_1":"x","extra_data":{"keepMe":null}}');
});

test('null is sent and undefined is not', async () => {
  const { Fabric, lines } = await api('');
  const fabric = Fabric.fromWire({ id: 1, note: 'a', address_line_1: 'b' });
  fabric.note = null;
  fabric.addressLine1 = undefined;
  await fabric.save();
  expect(lines()).toEqual(['PATCH /fabrics/1 {"note":null}']);
  expect(fabric.changes).toEqual({ addressLine1: ['b', undefined] });
});

test('a save with no changes sends nothing, unless it is passed something', async () => {
  const { Fabric, lines } = await api('');
  const fabric = Fabric.fromWire({ id: 1, name: 'a' });
  expect(await fabric.save()).toBe(true);
  expect(lines()).toEqual([]);
  await fabric.save({ notifyOwner: true });
  expect(lines()).toEqual(['PATCH /fabrics/1 {"notify_owner":true}']);
});

test('a value that JSON cannot hold is refused, and the edit stays', async () => {
  const { Fabric, requests } = await api('');
  const fabric = Fabric.fromWire({ id: 1 });
  const loop: Record<string, unknown> = {};
  loop.self = loop;
  await expect(fabric.update({ due: new Date(NaN) })).rejects.toThrow('Fabric.due is an invalid date');
  await expect(fabric.rollback().update({ address: { size: NaN } })).rejects.toThrow(ParamError);
  await expect(fabric.update({ address: loop })).rejects.toThrow(/Fabric\.address.* holds itself/);
  expect(fabric.isDirty).toBe(true);
  expect(requests).toEqual([]);
});

@Resource({ wrap: 'user', unwrap: 'result.data', unknown: 'keep' })
class User extends Model<User> {
  @Read() readonly id!: number;
  @Write({ on: 'create' }) login?: string;
  @Write({ key: { read: 'role_name', write: 'role' } }) role?: string;
  @Write() bio?: string;
  @Get('/users') static all: Many<User>;
  @Get('/bare', { unwrap: false }) static bare: One<User>;
  @Post('/search', { query: ['dryRun'], params: { size: 5 }, wrap: false })
  static search: Many<User, { text: string; dryRun?: boolean; size?: number }>;
  @Post('/users') create!: Action;
  @Put('/users/:id') save!: Action;
  @Patch('/users/:id') patch!: Action;
  @Post('/users/:id/bio', { wrap: false, payload: (user: User) => ({ profile: { bio: user.bio } }) })
  sendBio!: Action;
}

test('wraps bodies and unwraps responses', async () => {
  const { client, lines } = await api({ result: { data: [{ id: 1 }] } }, { id: 2 }, { result: { data: [] } });
  const Bound = User.using(client);
  expect((await Bound.all()).map(({ id }) => id)).toEqual([1]);
  expect((await Bound.bare()).id).toBe(2);
  await Bound.search({ text: 'a', dryRun: true });
  expect(lines()[2]).toBe('POST /search?dryRun=true {"size":5,"text":"a"}');
});

test('honours create-only attributes, keys that differ, and kept fields', async () => {
  const { client, lines } = await api({ result: { data: { id: 1, role_name: 'Admin', extra: [1] } } }, '');
  const user = new (User.using(client))({ login: 'ann', role: 'admin' });
  await user.save();
  expect({ ...user }).toEqual({ id: 1, login: 'ann', role: 'Admin' });
  await user.update({ login: 'bob' });
  user.bio = 'b';
  await user.patch();
  expect(lines()).toEqual([
    'POST /users {"user":{"login":"ann","role":"admin"}}',
    'PUT /users/1 {"user":{"role":"Admin","extra":[1]}}',
    'PATCH /users/1 {"user":{"bio":"b"}}',
  ]);
  expect(user.changes).toEqual({ login: ['ann', 'bob'] });
});

test('a payload or body that the user made cleans only what it holds', async () => {
  const { client, lines } = await api(reply(204));
  const user = User.using(client).fromWire({ id: 1 }).assign({ bio: 'b', role: 'r' });
  await user.patch({}, { body: { other: 1 } });
  expect(Object.keys(user.changes)).toEqual(['role', 'bio']);
  await user.sendBio();
  expect(Object.keys(user.changes)).toEqual(['role']);
  expect(lines()).toEqual(['PATCH /users/1 {"other":1}', 'POST /users/1/bio {"profile":{"bio":"b"}}']);
});

test('paramOptions places and spells each parameter', async () => {
  @Resource({ id: false, keys: 'kebab-case' })
  class Jobs extends Model<Jobs> {
    @Delete('/jobs/{ids}', {
      returns: 'void',
      paramOptions: {
        ids: { style: 'comma' },
        trace: { in: 'header', key: 'X-Trace' },
        session: { in: 'cookie' },
        reasons: { in: 'body' },
        tags: { style: 'pipe' },
        where: { style: 'json' },
        day: { dateOnly: true },
      },
    })
    static drop: One<void, { ids: string[]; [name: string]: unknown }>;
  }
  const { client, requests } = await api('');
  const day = new Date('2030-01-15');
  const params = {
    trace: [1, 2],
    session: 'a;b',
    reasons: ['x'],
    tags: ['a', 'b'],
    where: { a: 1 },
    day,
    dryRun: 1,
  };
  await Jobs.using(client).drop({ ids: ['a,b', 'c'], ...params });
  const { url, query, text, headers } = requests[0]!;
  expect(url.split('?')[0]).toBe('/jobs/a%2Cb,c');
  expect(Object.fromEntries(query)).toEqual({
    tags: 'a|b',
    where: '{"a":1}',
    day: '2030-01-15',
    'dry-run': '1',
  });
  expect([text, headers['x-trace'], headers.cookie]).toEqual(['["x"]', '1,2', 'session=a%3Bb']);
});

test("an endpoint's headers, timeout and retry lie between the client's and the call's", async () => {
  @Resource({ id: false })
  class Probe extends Model<Probe> {
    @Get('/', {
      returns: 'void',
      headers: { b: 'endpoint', c: 'endpoint' },
      retry: { limit: 1, interval: 1 },
    })
    static layered: One<void>;
    @Get('/', { returns: 'void', headers: false, timeout: 20 }) static bare: One<void>;
  }
  const { clientWith, requests } = await api(reply(503), '', () => undefined);
  const Bound = Probe.using(clientWith({ headers: { a: 'client', b: 'client' } }));
  await Bound.layered({}, { headers: { c: 'call' } });
  expect(requests[1]!.headers).toMatchObject({ a: 'client', b: 'endpoint', c: 'call' });
  await expect(Bound.bare()).rejects.toThrow(/timeout, 20 ms/);
  expect(requests.slice(2).filter(({ headers }) => headers.a)).toEqual([]);
});
