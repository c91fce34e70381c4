import * as fc from 'fast-check';
import { DefinitionError, Delete, Get, Model, Param, ParamError, Patch, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { failure } from '../support/server.js';

@Resource({ id: false })
class Paths extends Model<Paths> {
  @Get('/a/:id/b/:id2', { returns: 'void' }) static two: One<void, { id: number; id2: number }>;
  @Get('/jobs/:id:cancel', { returns: 'void' }) static cancel: One<void, { id: number }>;
  @Get('/files/{name}.{kind}', { returns: 'void' }) static file: One<void, { name: string; kind: string }>;
  @Get('/refs/{+ref}', { returns: 'void' }) static ref: One<void, { ref: string }>;
  @Get('search?q={text}&v=2', { returns: 'void' }) static search: One<void, { text: string; page?: number }>;
}

test('encodes a value as one segment, under the path of the base URL', async () => {
  const { Fabric, clientWith, url, lines } = await api({ id: 1 });
  await Fabric.using(clientWith({ baseUrl: `${url}/v1/` })).find({ id: 'a/b?c#d é' });
  expect(lines()).toEqual(['GET /v1/fabrics/a%2Fb%3Fc%23d%20%C3%A9']);
});

test.each(['', '.', '..', NaN, Infinity, {}, [[1]], null, undefined, new Date(NaN)])(
  'refuses the id %j and sends nothing',
  async (id) => {
    const { Fabric, requests } = await api({ id: 1 });
    const error = await failure(Fabric.find({ id }));
    expect(error).toBeInstanceOf(ParamError);
    expect(error.message).toMatch(/^Fabric\.find: .*\bid\b/);
    expect(requests).toEqual([]);
  },
);

test('takes 0 and false as values', async () => {
  const { Fabric, lines } = await api({ id: 1 });
  await Fabric.find({ id: 0 });
  await Fabric.find({ id: false });
  expect(lines()).toEqual(['GET /fabrics/0', 'GET /fabrics/false']);
});

test('never turns a record without an id into a call on the collection', async () => {
  const { Fabric, requests } = await api({});
  await expect(new Fabric({ id: '' }).destroy()).rejects.toThrow(/"id" of \/fabrics\/:id is empty/);
  await expect(new Fabric().destroy()).rejects.toThrow(/is missing/);
  expect(requests).toEqual([]);
});

test('says how to pass parameters', async () => {
  const { Fabric } = await api({});
  await expect(Fabric.find(7 as never)).rejects.toThrow('must be an object, such as { id }, not a number');
  await expect(Fabric.insert([{}] as never)).rejects.toThrow('A body goes in the options');
});

test('reads each form of parameter', async () => {
  const { client, lines } = await api({});
  const Bound = Paths.using(client);
  await Bound.two({ id: 1, id2: 2 });
  await Bound.cancel({ id: 3 });
  await Bound.file({ name: 'a b', kind: 'json' });
  await Bound.ref({ ref: 'heads/a b' });
  await Bound.search({ text: 'a&b', page: 2 });
  expect(lines()).toEqual([
    'GET /a/1/b/2',
    'GET /jobs/3:cancel',
    'GET /files/a%20b.json',
    'GET /refs/heads/a%20b',
    'GET /search?q=a%26b&v=2&page=2',
  ]);
});

test.each(['../x', 'a/../b', 'a/.', '/a', 'a//b'])('refuses %j where slashes are kept', async (ref) => {
  const { client, requests } = await api({});
  await expect(Paths.using(client).ref({ ref })).rejects.toThrow(ParamError);
  expect(requests).toEqual([]);
});

test('any text reaches the server whole as one segment, or is refused', async () => {
  const { Fabric } = await api(({ url }) => ({ id: url }));
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.string({ unit: fc.constantFrom(...'./\\%2e?#: \t\n') }),
  );
  const property = fc.property(text, async (id) => {
    if (['', '.', '..'].includes(id)) return (await failure(Fabric.find({ id }))) instanceof ParamError;
    const segments = String((await Fabric.find({ id })).id).split('/');
    expect(segments.map(decodeURIComponent)).toEqual(['', 'fabrics', id]);
    return true;
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a rename reaches the old address, and later calls the new one', async () => {
  @Resource({ id: 'name' })
  class Label extends Model<Label> {
    @Write() name!: string;
    @Patch('/labels/:name') save!: Action;
    @Delete('/labels/:name') destroy!: Action;
  }
  const { client, lines } = await api('');
  const label = Label.using(client).fromWire({ name: 'a' });
  await label.update({ name: 'b' });
  await label.destroy();
  expect(lines()).toEqual(['PATCH /labels/a {"name":"b"}', 'DELETE /labels/b']);
});

@Resource()
class Issue extends Model<Issue> {
  @Param() readonly owner!: string;
  @Read() readonly id!: number;
  @Write() title!: string;
  @Get('/:owner/issues') static all: Many<Issue, { owner: string }>;
  @Patch('/:owner/issues/:id') save!: Action;
  @Patch('/:team/issues/:id') move!: Action<{ team: string }>;
  @Patch('/{version}/{slug}', { params: { version: 2 } }) bySlug!: Action;
  get slug() {
    return this.title.toLowerCase();
  }
}

test('a @Param comes from the loading call or the constructor, and is never sent or read', async () => {
  const { client, lines } = await api([{ id: 1, title: 'a', owner: { login: 'other' } }], '');
  const [issue] = await Issue.using(client).all({ owner: 'ann' });
  await issue!.update({ title: 'b' });
  await new (Issue.using(client))({ owner: 'bob', id: 2, title: 'c' }).save();
  expect(lines().slice(1)).toEqual([
    'PATCH /ann/issues/1 {"title":"b"}',
    'PATCH /bob/issues/2 {"title":"c"}',
  ]);
});

test('a path takes values from passed parameters, defaults and getters', async () => {
  const { client, lines } = await api('');
  const issue = Issue.using(client).fromWire({ id: 1, title: 'Moth' });
  await issue.move({ team: 'red' });
  await issue.bySlug();
  expect(lines()).toEqual(['PATCH /red/issues/1 {}', 'PATCH /2/moth {"id":1}']);
});

test('a path parameter with no source is a mistake in the declaration', async () => {
  const { client } = await api('');
  const error = await failure(
    Issue.using(client)
      .fromWire({ id: 1 })
      .move(undefined as never),
  );
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toMatch(/Issue\.move: the path parameter "team" has no source.*@Param/);
});
