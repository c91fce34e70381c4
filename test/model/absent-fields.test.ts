import { Delete, dictionaryOf, Get, Model, ParamError, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { failure, reply, type serve } from '../support/server.js';

class Settings {
  @Write() theme = 'light';
  @Write() size?: number;
  @Write({ writeOnly: true }) pin?: string;
}

class Price {
  @Write() unitCents?: number;
  @Write({ secret: true }) code?: string;
}

@Resource({ keys: 'snake_case' })
class User extends Model<User> {
  @Read() readonly id!: number;
  @Write() bio?: string;
}

@Resource({ keys: 'snake_case' })
class Issue extends Model<Issue> {
  @Read() readonly id!: number;
  @Write() name?: string;
  @Write() assignee?: string;
  @Write() priorityId?: number;
  @Write({ type: () => Date }) due?: Date;
  @Write() tags: string[] = [];
  @Write({ type: () => Settings }) settings?: Settings;
  @Read({ type: () => User }) readonly author?: User;
  @Write({ writeOnly: true }) comment?: string;
  @Write({ key: { read: 'maker', write: 'maker_attributes' } }) maker?: unknown;
  @Write({ key: ['metadata', 'name'] }) title?: string | null;
  @Write({ key: 'a.b' }) dotted?: string;
  @Write({ type: () => dictionaryOf(Price) }) prices?: Record<string, Price>;
  @Write({ type: () => dictionaryOf([Date]) }) days?: Record<string, Date[]>;
  @Write() status?: string;
  @Write({ key: { read: ['project', 'id'], write: 'project_id' } }) project?: number;

  @Get('/issues/:id') static find: One<Issue, { id: number }>;
  @Get('/issues') static where: Many<Issue, { maker?: number; project?: number }>;
  @Post('/issues') create!: Action;
  @Post('/previews', { payload: 'none' }) preview!: Action;
  @Patch('/issues/:id') save!: Action;
  @Put('/issues/:id') replace!: Action;
  @Patch('/issues/:id', { format: 'json-patch' }) patch!: Action;
  @Patch('/issues/:id', { format: 'merge-patch' }) merge!: Action;
  @Patch('/issues/:id', { query: ['statusQuery'], paramOptions: { statusQuery: { key: 'status' } } })
  saveIf!: Action<{ statusQuery?: string }>;
  @Get('/issues/:id') reload!: Action<{ fields?: string }>;
  @Delete('/issues') destroy!: Action;
}

async function found(...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  const Issues = Issue.using(server.client);
  return { ...server, Issues, issue: await Issues.find({ id: 1 }), sent: () => server.requests.at(-1)!.text };
}

describe('a reload', () => {
  test('clears what the same request gave before, also in an embedded record', async () => {
    const full = {
      id: 1,
      assignee: 'ann',
      tags: ['a'],
      due: '2030-01-15',
      metadata: { name: 'n' },
      author: { id: 2, bio: 'b' },
    };
    const { issue, sent } = await found(full, { id: 1, name: 'x', author: { id: 2 } }, reply(204));
    const { author } = issue;
    await issue.reload();
    expect([issue.toJSON(), issue.isDirty, issue.author === author]).toEqual([
      { id: 1, name: 'x', tags: [], author: { id: 2 } },
      false,
      true,
    ]);
    await issue.assign({ due: new Date('2030-02-01') }).replace();
    expect(sent()).toBe('{"name":"x","due":"2030-02-01"}');
  });

  test('with other parameters or headers, or after a list, only adds', async () => {
    const { issue, Issues } = await found(
      { id: 1, assignee: 'ann' },
      { id: 1, name: 'x' },
      { id: 1 },
      [{ id: 1, assignee: 'bo' }],
      { id: 1 },
    );
    await issue.reload({ fields: 'name' });
    await issue.reload({}, { headers: { prefer: 'return=minimal' } });
    const [listed] = await Issues.where();
    await listed!.reload();
    expect([issue.assignee, issue.name, listed!.assignee]).toEqual(['ann', 'x', 'bo']);
  });

  test('keeps an edit made since it was called', async () => {
    const { issue } = await found({ id: 1, assignee: 'ann' }, { id: 1 });
    const reloading = issue.reload();
    issue.assignee = 'bo';
    await reloading;
    expect(issue.changes).toEqual({ assignee: [undefined, 'bo'] });
  });

  test.each(['assignment', 'assign'])(
    'leaves unknown a value that the server never tells, so %s sends it again',
    async (way) => {
      const { issue, requests } = await found({ id: 1 });
      await issue.update({ priorityId: 3 });
      await issue.reload();
      expect([{ ...issue }, issue.isDirty]).toEqual([{ id: 1, priorityId: 3, tags: [] }, false]);
      if (way === 'assign') issue.assign({ priorityId: 3 });
      else issue.priorityId = 3;
      await issue.save();
      await issue.update({ priorityId: 3 });
      expect(requests.slice(3).map(({ text }) => text)).toEqual(['{"priority_id":3}']);
    },
  );
});

test('a default is not sent for a field that the server left out, unless it is chosen', async () => {
  const { issue, Issues, sent } = await found({ id: 1, name: 'a', settings: { size: 1 } }, reply(204));
  await issue.replace();
  expect(sent()).toBe('{"name":"a","settings":{"size":1}}');
  await issue.assign({ tags: [] }).replace();
  expect(sent()).toContain('"tags":[]');
  const fresh = new Issues();
  await fresh.preview();
  await fresh.create();
  expect(sent()).toBe('{"tags":[]}');
});

test('a patch adds a nested default that the server never sent', async () => {
  const { issue, sent } = await found({ id: 1, settings: { size: 1 } }, reply(204));
  issue.settings!.theme = 'dark';
  await issue.patch();
  expect(JSON.parse(sent())).toEqual([{ op: 'add', path: '/settings/theme', value: 'dark' }]);
  issue.settings!.theme = 'light';
  await issue.patch();
  expect(JSON.parse(sent())).toEqual([{ op: 'replace', path: '/settings/theme', value: 'light' }]);
});

test('a write-only attribute is sent each time that it is set, and is undefined once saved', async () => {
  const { issue, lines } = await found({ id: 1, comment: '***' }, reply(422), reply(204));
  expect(issue.comment).toBeUndefined();
  await issue.update({ comment: 'hi', settings: { theme: 'a', pin: '1' } });
  expect(issue.comment).toBe('hi');
  await issue.save();
  expect([{ ...issue }, issue.isDirty]).toEqual([{ id: 1, tags: [], settings: { theme: 'a' } }, false]);
  const saving = issue.update({ comment: 'hi' });
  issue.comment = 'more';
  await saving;
  expect([lines()[3], issue.changes]).toEqual([
    'PATCH /issues/1 {"comment":"hi"}',
    { comment: [undefined, 'more'] },
  ]);
});

describe('a nested key', () => {
  test('is read and written at its place, and a dot stays in one key', async () => {
    const { issue, sent } = await found(
      { id: 1, metadata: { name: 'n', uid: 7 }, 'a.b': 'd' },
      { metadata: null },
    );
    expect([issue.title, issue.dotted]).toEqual(['n', 'd']);
    await issue.update({ title: 'm', dotted: 'e' });
    expect([JSON.parse(sent()), issue.title]).toEqual([{ metadata: { name: 'm' }, 'a.b': 'e' }, undefined]);
  });

  test.each([
    [{ metadata: { uid: 7 } }, { op: 'add', path: '/metadata/name', value: 'm' }],
    [{ metadata: { name: 'n' } }, { op: 'replace', path: '/metadata/name', value: 'm' }],
    [{}, { op: 'add', path: '/metadata', value: { name: 'm' } }],
  ])('is patched without harm to its neighbours in %j', async (fields, operation) => {
    const { issue, sent } = await found({ id: 1, ...fields }, reply(204));
    await issue.assign({ title: 'm' }).patch();
    expect(JSON.parse(sent())).toEqual([operation]);
    await issue.assign({ title: null }).merge();
    expect(sent()).toBe('{"metadata":{"name":null}}');
  });

  test('may be the id', async () => {
    @Resource({ id: 'name' })
    class Pod extends Model<Pod> {
      @Read({ key: ['metadata', 'name'] }) readonly name!: string;
      @Write() image?: string;
      @Post('/pods') create!: Action;
      @Patch('/pods/:name') save!: Action;
    }
    const { client, lines } = await api(reply(201, { metadata: { name: 'web' } }));
    const pod = new (Pod.using(client))({ image: 'a' });
    await pod.save();
    await pod.update({ image: 'b' });
    expect(lines()[1]).toBe('PATCH /pods/web {"image":"b"}');
  });
});

test('dictionaryOf converts values, leaves keys alone, and hides secrets', async () => {
  const { issue, sent } = await found(
    { id: 1, prices: { en_GB: { unit_cents: 5, code: 's' } }, days: { open_on: ['2030-01-15'] } },
    reply(204),
  );
  expect([issue.prices!.en_GB, issue.days]).toEqual([
    expect.any(Price),
    { open_on: [new Date('2030-01-15')] },
  ]);
  issue.prices!.deCH = { unitCents: 6, code: 't' };
  issue.days!.shutOn = [new Date('2030-01-16')];
  expect(issue.toJSON().prices).toEqual({ en_GB: { unitCents: 5 }, deCH: { unitCents: 6 } });
  await issue.save();
  expect(JSON.parse(sent())).toEqual({
    prices: { en_GB: { unit_cents: 5, code: 's' }, deCH: { unit_cents: 6, code: 't' } },
    days: { open_on: ['2030-01-15'], shutOn: ['2030-01-16'] },
  });
});

test('a filter goes by the read key or by the id of a link, and a query parameter takes no attribute from the body', async () => {
  const { issue, Issues, lines } = await found({ id: 1 }, [], reply(204));
  await Issues.where({ maker: 5, project: 2 });
  await issue.assign({ status: 'a' }).saveIf();
  await issue.assign({ status: 'b' }).saveIf({ statusQuery: 'a' });
  expect(lines().slice(1)).toEqual([
    'GET /issues?maker=5&project_id=2',
    'PATCH /issues/1 {"status":"a"}',
    'PATCH /issues/1?status=a {"status":"b"}',
  ]);
});

test('a deletion that would name no record is not sent', async () => {
  const { issue, Issues, lines } = await found({ id: 1 }, reply(204));
  expect(await failure(new Issues().destroy())).toBeInstanceOf(ParamError);
  await issue.destroy();
  expect(lines()).toEqual(['GET /issues/1', 'DELETE /issues?id=1']);
});
