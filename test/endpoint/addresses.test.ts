import {
  DecodeError,
  Delete,
  Get,
  Model,
  Patch,
  Post,
  Put,
  Read,
  Resource,
  ValidationError,
  Write,
} from 'kyrie';
import type { Action, Many, One } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply } from '../support/server.js';

const seconds = {
  decode: (wire: number) => new Date(wire * 1000),
  encode: (date: Date) => date.getTime() / 1000,
};

@Resource({ etag: true, validate: (file: File) => (file.name === 'bad' ? { name: 'is bad' } : undefined) })
class File extends Model<File> {
  @Read() readonly id!: number;
  @Write() folder!: string;
  @Write() name!: string;
  @Write(seconds) created?: Date;
  @Get('/:folder/files/:id') static find: One<File, { folder: string; id: number }>;
  @Get('/files') static all: Many<File, { created?: { gte: Date } | Date[] }>;
  @Delete('/files') static purge: One<void>;
  @Post('/files') create!: Action;
  @Patch('/:folder/files/:id') save!: Action<{ name?: string }>;
  @Get('/:folder/files/:id') reload!: Action;
  @Put('/:folder/files/:id', { payload: 'all', returns: 'json' }) replace!: One<unknown>;
  @Post('/files/:id/export', { payload: 'none' }) export!: Action<{ name?: string }>;
  @Delete('/favourites/:id') unfavourite!: Action;
  @Delete('/{folder}/files/{id}.json?soft=1') trash!: Action;
}

async function loaded(...answers: Parameters<typeof api>) {
  const server = await api(reply(200, { name: 'a' }, { etag: '"1"' }), ...answers);
  return { ...server, file: await File.using(server.client).find({ folder: 'f', id: 1 }) };
}

test('values in the path fill the attributes that a response leaves out', async () => {
  const { file, client } = await loaded({ name: 'a' });
  const other = new (File.using(client))({ folder: 'f', id: 1 });
  await other.reload();
  for (const each of [file, other])
    expect([{ ...each }, each.isDirty]).toEqual([{ id: 1, folder: 'f', name: 'a' }, false]);
});

test("a passed attribute becomes the record's, at its own address only", async () => {
  const { file } = await loaded('');
  await file.save({ name: 'b' });
  await file.export({ name: 'zip' });
  expect([file.name, file.isDirty]).toEqual(['b', false]);
});

test("an answer about something else leaves the record as it is, and none takes the record's id", async () => {
  const { file } = await loaded(
    reply(202, { id: 77, name: 'job' }),
    { id: '1', name: 'exported' },
    { id: null },
  );
  await file.export();
  expect([file.id, file.name]).toEqual([1, 'a']);
  await file.export();
  expect(file.name).toBe('exported');
  await file.update({ name: 'b' });
  expect(String(file.id)).toBe('1');
});

test('only a DELETE of its own address destroys a record, until a reload finds it', async () => {
  const { file } = await loaded('', '', { id: 1 });
  const after = async (call: Promise<boolean>) => (await call) && file.isPersisted;
  expect([await after(file.unfavourite()), await after(file.trash()), await after(file.reload())]).toEqual([
    true,
    false,
    true,
  ]);
});

test('a write with returns is validated and guarded as an action is', async () => {
  const { file, requests } = await loaded(reply(200, {}, { etag: '"2"' }));
  await expect(file.assign({ name: 'bad' }).replace()).rejects.toThrow(ValidationError);
  await file.assign({ name: 'b' }).replace();
  expect(file.isDirty).toBe(false);
  await file.update({ name: 'c' });
  expect(requests.slice(1).map(({ headers }) => headers['if-match'])).toEqual(['"1"', '"2"']);
});

test.each([[{ data: { id: 3 } }], [[{ id: 3 }]]])(
  'a record in an envelope is never taken for an empty one: %j',
  async (body) => {
    const { client } = await api(reply(201, body), [{ file: { id: 3 } }]);
    const Bound = File.using(client);
    const file = new Bound({ name: 'a' });
    await expect(file.create()).rejects.toThrow(
      /the new File is not where it was expected; check the unwrap/,
    );
    await expect(Bound.all()).rejects.toThrow(/none of File's attributes/);
    expect(() => Bound.fromWire(body)).toThrow(DecodeError);
    expect(file.isPersisted).toBe(true);
  },
);

test("a filter's values go through the attribute's encode one by one", async () => {
  const { client, requests } = await api([]);
  await File.using(client).all({ created: { gte: new Date(5000) } });
  await File.using(client).all({ created: [new Date(1000), new Date(2000)] });
  expect(requests.map(({ url }) => decodeURI(url))).toEqual([
    '/files?created[gte]=5',
    '/files?created=1&created=2',
  ]);
});

test("a collection's DELETE may be answered with nothing", async () => {
  const { client } = await api(reply(204));
  await expect(File.using(client).purge()).resolves.toBeUndefined();
});
