import { DecodeError, Get, Model, NotFoundError, Post, Read, Resource, responseOf } from 'kyrie';
import type { ClientResponse, Many, One } from 'kyrie';
import { expect, test } from 'vitest';
import { api, Fabric as Unbound } from '../support/fabric.js';
import { failure, reply } from '../support/server.js';

const html = reply(200, '<html><title>Sign in</title></html>', { 'content-type': 'text/html' });

test.each([reply(200), reply(202), reply(204), reply(200, 'OK', { 'content-type': 'text/html' })])(
  'a save answered without data leaves the record clean: %j',
  async (answer) => {
    const { Fabric } = await api(answer);
    const fabric = Fabric.fromWire({ id: 1, name: 'a' });
    expect(await fabric.update({ name: 'b' })).toBe(true);
    expect([fabric.name, fabric.isDirty]).toEqual(['b', false]);
  },
);

test('a big id keeps its digits', async () => {
  const { Fabric, lines } = await api('{"id": 9007199254740993}');
  const fabric = await Fabric.find({ id: 1 });
  await fabric.destroy();
  expect(fabric.id).toBe(9007199254740993n);
  expect(lines()[1]).toBe('DELETE /fabrics/9007199254740993');
  expect(fabric.isPersisted).toBe(false);
});

test.each([
  reply(200, '\uFEFF{"id":1,"name":"é"}'),
  reply(200, '{"id":1,"name":"é"}', { 'content-type': 'application/vnd.api+json' }),
  reply(200, '{"id":1,"name":"é"}', { 'content-type': 'text/plain' }),
  reply(200, Buffer.from('\uFEFF{"id":1,"name":"é"}', 'utf16le')),
])('reads JSON in another spelling: %#', async (answer) => {
  const { Fabric } = await api(answer);
  expect({ ...(await Fabric.find({ id: 1 })) }).toEqual({ id: 1, name: 'é', tags: [] });
});

test.each([
  [html, /not valid JSON \(text\/html\): <html><title>Sign in/],
  ['{"id":1,"na', /not valid JSON \(application\/json\): \{"id":1,"na/],
  [reply(204), /the body is empty/],
  ['null', /expected one Fabric, but found null/],
  [{ data: { id: 1 } }, /none of Fabric's attributes; check the unwrap/],
  [[1], /item 0 should be one Fabric, but is 1/],
  [{ id: 1, created_at: 'soon' }, /Fabric\.createdAt should be a date, but is "soon"/],
])('never makes an empty record: %#', async (answer, message) => {
  const { Fabric } = await api(answer);
  const error = await failure(Fabric.find({ id: 1 }));
  expect(error).toBeInstanceOf(DecodeError);
  expect(error.message).toMatch(/^Fabric\.find: GET http:\S+ → 20\d/);
  expect(error.message).toMatch(message);
});

test('a save answered by a page of HTML fails and keeps the edit', async () => {
  const { Fabric } = await api(html);
  const fabric = Fabric.fromWire({ id: 1, name: 'a' });
  await expect(fabric.update({ name: 'b' })).rejects.toThrow(DecodeError);
  expect(fabric.changes).toEqual({ name: ['a', 'b'] });
});

test('a response that cannot be read changes nothing', async () => {
  const { Fabric } = await api({ name: 'server', due: 'soon' });
  const fabric = Fabric.fromWire({ id: 1, name: 'a' }).assign({ note: 'mine' });
  await expect(fabric.reload()).rejects.toThrow(DecodeError);
  expect([fabric.name, fabric.note]).toEqual(['a', 'mine']);
});

test.each([
  ['in a body that cannot be read', reply(201, { id: 7, created_at: 'soon' })],
  ['in Location', reply(201, undefined, { location: '/fabrics/7' })],
])('a new record takes its id %s, and is not created twice', async (_, answer) => {
  const { Fabric, lines } = await api(answer, '');
  const fabric = new Fabric({ name: 'a' });
  await fabric.save().catch(() => undefined);
  await fabric.update({ name: 'b' });
  expect(fabric.id).toBe(7);
  expect(lines()[1]).toBe('PATCH /fabrics/7 {"name":"b"}');
});

test('a Location elsewhere gives no id', async () => {
  const { Fabric, requests } = await api(reply(201, undefined, { location: '/jobs/7' }));
  const fabric = new Fabric({ name: 'a' });
  await fabric.save();
  await expect(fabric.update({ name: 'b' })).rejects.toThrow(/"id".* is missing/);
  expect(requests).toHaveLength(1);
});

test('a response changes no method, state or prototype', async () => {
  const hostile = '"save":1,"errors":{"a":["b"]},"constructor":{"x":1},"__proto__":{"polluted":true}';
  const { Fabric, lines } = await api(`{"id":1,${hostile},"address":{${hostile}}}`);
  const fabric = await Fabric.find({ id: 1 });
  await fabric.reload();
  expect(Object.getPrototypeOf(fabric)).toBe(Unbound.prototype);
  expect(Object.keys(fabric).sort()).toEqual(['address', 'id', 'tags']);
  expect([fabric.errors, fabric.isDirty, 'polluted' in fabric.address!]).toEqual([{}, false, false]);
  await fabric.replace();
  expect(lines()[2]).toBe(`PUT /fabrics/1 {"address":{${hostile}}}`);
});

test('an error names the call', async () => {
  const { Fabric, url } = await api(reply(404, { message: 'no such fabric' }));
  const error = await failure(Fabric.find({ id: 9 }));
  expect(error).toBeInstanceOf(NotFoundError);
  expect(error.message).toBe(`Fabric.find: GET ${url}/fabrics/9 → 404 Not Found: no such fabric`);
});

test('a failure that throwOn lets through makes no record', async () => {
  const { clientWith } = await api(reply(404, { id: 2, name: 'error' }));
  const Fabric = Unbound.using(clientWith({ throwOn: { except: [404] } }));
  expect(await Fabric.find({ id: 1 })).toBeUndefined();
  const fabric = Fabric.fromWire({ id: 1, name: 'a' });
  expect(await fabric.update({ name: 'b' })).toBe(false);
  expect([fabric.id, fabric.isDirty, responseOf(fabric)?.status]).toEqual([1, true, 404]);
});

test('responseOf gives the status and headers behind a record or list', async () => {
  const { Fabric } = await api(reply(200, [{ id: 1 }], { 'x-total': '9' }), reply(202));
  const list = await Fabric.all();
  expect([list, list[0]!].map((each) => responseOf(each)?.headers.get('x-total'))).toEqual(['9', '9']);
  await list[0]!.update({ name: 'a' });
  expect(responseOf(list[0]!)?.status).toBe(202);
  expect(responseOf(new Fabric())).toBeUndefined();
});

@Resource()
class Report extends Model<Report> {
  @Read() readonly id!: number;
  @Get('/r', { returns: 'json' }) static json: One<unknown>;
  @Get('/r', { returns: 'text' }) static text: One<string>;
  @Get('/r', { returns: 'blob' }) static blob: One<Blob>;
  @Get('/r', { returns: 'stream' }) static stream: One<ReadableStream<Uint8Array>>;
  @Get('/r', { returns: 'response', method: 'HEAD' }) static head: One<ClientResponse>;
  @Get('/r', { returns: (data) => (data ? Report : undefined) }) static maybe: One<Report | undefined>;
  @Get('/r', { unwrap: (body) => body ?? [] }) static all: Many<Report>;
  @Post('/r/:id', { returns: 'void' }) touch!: One<void, { a: number }>;
}

test('returns takes the body in each form', async () => {
  const { client, lines } = await api('{"id":1}');
  const Bound = Report.using(client);
  expect(await Bound.json()).toEqual({ id: 1 });
  expect(await Bound.text()).toBe('{"id":1}');
  expect(await (await Bound.blob()).text()).toBe('{"id":1}');
  expect(await new Response(await Bound.stream()).text()).toBe('{"id":1}');
  expect(await Bound.head()).toMatchObject({ status: 200, data: undefined });
  await expect(Bound.fromWire({ id: 5 }).touch({ a: 1 })).resolves.toBeUndefined();
  expect(lines().slice(-2)).toEqual(['HEAD /r', 'POST /r/5 {"a":1}']);
});

test('returns may choose by the data', async () => {
  const { client } = await api({ id: 1 }, reply(204));
  expect(await Report.using(client).maybe()).toBeInstanceOf(Report);
  expect(await Report.using(client).maybe()).toBeUndefined();
});

test.each(['null', reply(204)])('unwrap may take %j for an empty list', async (answer) => {
  const { client } = await api(answer);
  expect(await Report.using(client).all()).toEqual([]);
});
