import {
  DecodeError,
  DefinitionError,
  Get,
  KyrieError,
  Model,
  NotFoundError,
  Patch,
  Post,
  Read,
  Resource,
  ValidationError,
  Write,
} from 'kyrie';
import type { Action, Many, One } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { lampClass, lamps } from '../support/lamp.js';
import { failure, reply } from '../support/server.js';

describe('a 202', () => {
  test("gives an update neither the job's id nor its fields", async () => {
    const { lamp, lines } = await lamps(reply(202, { id: 77, state: 'queued' }), reply(204));
    expect(await lamp.update({ name: 'B' })).toBe(true);
    expect([{ ...lamp }, lamp.isDirty]).toEqual([{ id: 1, name: 'B', state: 'on' }, false]);
    await lamp.destroy();
    expect(lines()[1]).toBe('DELETE /lamps/1');
  });

  test.each([
    [{ id: 77, state: 'queued' }, undefined],
    [{ id: 77, name: 'B', state: 'queued' }, undefined],
    [{ job: { id: 77 } }, undefined],
    [{ id: 5, name: 'B', state: 'on' }, 5],
  ])('with %j gives a creation the id %s', async (body, id) => {
    const { fresh } = await lamps(reply(202, body, { location: '/lamps/77' }));
    expect(await fresh.update({ state: 'on' })).toBe(true);
    expect([fresh.id, fresh.state, fresh.isDirty]).toEqual([id, 'on', false]);
  });

  test("is merged where it has the record's id", async () => {
    const { lamp } = await lamps(reply(202, { id: '1', state: 'dimming' }));
    await lamp.update({ name: 'B' });
    expect(lamp.state).toBe('dimming');
  });

  test('leaves no record without an id to be updated at the path of all', async () => {
    @Resource()
    class Row extends Model<Row> {
      @Read() readonly id!: number;
      @Write() name!: string;
      @Post('/rows') create!: Action;
      @Patch('/rows') save!: Action;
    }
    const { client, requests } = await api(reply(202));
    const row = new (Row.using(client))({ name: 'a' });
    await row.save();
    await expect(row.update({ name: 'b' })).rejects.toThrow('has no id');
    expect(requests).toHaveLength(1);
  });
});

describe('a refusal with the status of a success', () => {
  test.each([
    [{ ok: false, error: 'name_taken' }, { base: ['name_taken'] }],
    [{ success: false, status: 'bad', message: 'No' }, { base: ['No'] }],
    [{ ok: false, error: 'taken', name: 'B' }, { base: ['taken'] }],
    [{ errors: { name: ['is taken'] } }, { name: ['is taken'] }],
    [{ error: { message: 'is taken', param: 'name' } }, { name: ['is taken'] }],
    [[{ error: 'is off' }], { base: ['is off'] }],
    [{ id: 1, error: 'No' }, { base: ['No'] }],
    [{ status: 'error', message: 'No' }, { base: ['No'] }],
    [{ Success: false }, { base: ['was refused with status 200'] }],
  ])('%j is false, and keeps the edits', async (body, errors) => {
    const { lamp, fresh } = await lamps(body);
    expect([await fresh.save(), await lamp.update({ name: 'B' })]).toEqual([false, false]);
    for (const record of [fresh, lamp])
      expect([record.errors, record.name, record.isDirty]).toEqual([errors, 'B', true]);
    expect([fresh.isPersisted, fresh.id]).toEqual([false, undefined]);
  });

  test.each([
    { ok: true },
    { errors: [] },
    { error: null },
    { errors: { name: [] } },
    'OK',
    { id: 1, name: 'B', error: 'bulb is old' },
  ])('%j is none', async (body) => {
    const { lamp } = await lamps(body);
    expect([await lamp.update({ name: 'B' }), lamp.isDirty, lamp.errors]).toEqual([true, false, {}]);
  });

  test('is seen in an envelope, also where unwrap fails on it', async () => {
    const { client } = await api({ success: false, error: 'No' });
    for (const unwrap of ['data', (body: { data: { lamp: object } }) => body.data.lamp]) {
      const lamp = lampClass({ client, unwrap }).fromWire({ id: 1 });
      expect([await lamp.update({ name: 'B' }), lamp.errors]).toEqual([false, { base: ['No'] }]);
    }
  });

  test('throws where the caller could not see it, and is returned where it can', async () => {
    const { Lamp, lamp } = await lamps({ ok: false, error: 'No' });
    for (const call of [
      () => Lamp.insert({ name: 'B' }),
      () => Lamp.flash(),
      () => lamp.update({ name: 'B' }, { throwOnInvalid: true }),
    ]) {
      const error = await failure<ValidationError>(call());
      expect([error instanceof ValidationError, error.status, error.errors]).toEqual([
        true,
        200,
        { base: ['No'] },
      ]);
    }
    expect([await Lamp.flashRaw(), await lamp.saveForJson()]).toEqual([
      { ok: false, error: 'No' },
      { ok: false, error: 'No' },
    ]);
    expect([lamp.isDirty, lamp.isValid]).toEqual([true, false]);
  });

  test('in validationErrors.statuses counts just where a message is found', async () => {
    const { client } = await api(
      { id: 1, name: 'B' },
      { problem: 'is taken' },
      { name: ['is long'] },
      { message: 'Saved' },
      { id: 1, name: 'A' },
    );
    const parse = (body: { problem?: string }) => ({ name: body.problem });
    const lamp = lampClass({ client, validationErrors: { statuses: [200], parse } }).fromWire({ id: 1 });
    const results = [];
    for (const name of 'BCDE') results.push([await lamp.update({ name }), lamp.errors]);
    results.push([await lamp.reload(), lamp.errors]);
    expect(results).toEqual([
      [true, {}],
      [false, { name: ['is taken'] }],
      [false, { name: ['is long'] }],
      [true, {}],
      [true, {}],
    ]);
  });
});

describe('a redirected write', () => {
  test.each([301, 302])('that a %i made a GET of a list is an error with both URLs', async (status) => {
    const { fresh, Lamp, url } = await lamps(({ method }) =>
      method === 'POST' ? reply(status, undefined, { location: '/lamps/' }) : [{ id: 4, name: 'other' }],
    );
    for (const call of [() => fresh.save(), () => Lamp.insert({ name: 'B' })]) {
      const error = await failure(call());
      expect(error).toBeInstanceOf(KyrieError);
      expect(error.message).toContain(`from ${url}/lamps to ${url}/lamps/`);
    }
    expect([fresh.isPersisted, fresh.isDirty, fresh.id]).toEqual([false, true, undefined]);
  });

  test.each([301, 302])('that a %i made a GET of the unchanged record is an error', async (status) => {
    const { lamp } = await lamps(reply(status, undefined, { location: '/lamps/1/' }), {
      id: 1,
      name: 'A',
      state: 'on',
    });
    await expect(lamp.assign({ name: 'B' }).post()).rejects.toThrow('turned the write into a GET');
    expect(lamp.changes).toEqual({ name: ['A', 'B'] });
  });

  test.each([302, 303])('that a %i leads to its record is stored', async (status) => {
    const { fresh } = await lamps(reply(status, undefined, { location: '/lamps/5' }), {
      id: 5,
      name: 'renamed',
    });
    expect([await fresh.save(), { ...fresh }]).toEqual([true, { id: 5, name: 'renamed' }]);
  });

  test("that a 302 leads elsewhere counts only with answer: 'ignore'", async () => {
    @Resource()
    class Form extends Model<Form> {
      @Read() readonly id!: number;
      @Post('/forms/:id') send!: Action;
      @Post('/forms/:id', { answer: 'ignore' }) sendQuietly!: Action;
    }
    const { client } = await api(({ method }) =>
      method === 'POST' ? reply(302, undefined, { location: '/done' }) : {},
    );
    const form = new (Form.using(client))({ id: 1 });
    await expect(form.send()).rejects.toThrow("answer: 'ignore'");
    expect(await form.sendQuietly()).toBe(true);
  });

  test('that a 303 leads to a job is acknowledged', async () => {
    const { fresh } = await lamps(reply(303, undefined, { location: '/jobs/77' }), {
      id: 77,
      state: 'queued',
    });
    expect([await fresh.save(), { ...fresh }]).toEqual([true, { name: 'B' }]);
  });

  test('that keeps its method is an ordinary one', async () => {
    const { fresh } = await lamps(reply(307, undefined, { location: '/lamps/' }), { id: 5 });
    expect([await fresh.save(), fresh.id]).toEqual([true, 5]);
  });
});

test.each([
  [reply(201, '42'), 42],
  [reply(201, '"lamp_9f3"'), 'lamp_9f3'],
  [reply(201, '42\n', { 'content-type': 'text/plain' }), 42],
  [reply(201, '9007199254740993'), 9007199254740993n],
  [reply(201, '"/lamps/8"'), 8],
  [reply(200, '42'), 42],
  [reply(200, '1'), undefined],
  [reply(201, 'Created'), undefined],
  [reply(201, [{ id: 6, name: 'B' }]), 6],
])('a creation takes the id in a bare answer: %#', async (answer, id) => {
  const { fresh } = await lamps(answer);
  expect([await fresh.save(), fresh.id, fresh.isPersisted]).toEqual([true, id, true]);
});

test.each([
  [[{ id: 1, name: 'b!' }], 'b!'],
  [[{ id: 2, name: 'other' }], 'B'],
  [{ data: { id: 1, name: 'b!' } }, 'B'],
  [{ status: 'success', data: { id: 1, name: 'b!' } }, 'B'],
  [{ id: 900, name: 'audit entry' }, 'B'],
])('an update answered with %j has the name %s', async (body, name) => {
  const { lamp } = await lamps(body);
  expect([await lamp.update({ name: 'B' }), { ...lamp }]).toEqual([true, { id: 1, name, state: 'on' }]);
});

test.each([
  [{ status: 'success', data: { id: 1 } }, 'unwrap'],
  [{ status: 'success', lamp: { id: 1, name: 'A' } }, 'unwrap'],
  [{ name: 'lamps.get', result: [{ id: 1 }] }, 'unwrap'],
  [{ status: 'bad', ok: false }, 'reports a failure'],
])('%j is no record for find or reload', async (body, hint) => {
  const { Lamp, lamp } = await lamps(body);
  for (const call of [() => Lamp.find({ id: 1 }), () => lamp.reload()]) {
    const error = await failure(call());
    expect([error instanceof DecodeError, error.message]).toEqual([true, expect.stringContaining(hint)]);
  }
});

test('a record that is created again takes its new id', async () => {
  const { lamp } = await lamps(reply(204), reply(201, '42'));
  await lamp.destroy();
  expect([await lamp.create(), lamp.id]).toEqual([true, 42]);
});

test('a stream of events is no answer to an action', async () => {
  const { lamp } = await lamps(reply(200, 'data: 1\n\n', { 'content-type': 'text/event-stream' }));
  await expect(lamp.update({ name: 'B' })).rejects.toThrow('stream: sse()');
});

describe('the answer option', () => {
  test("'ignore' merges no receipt, and still sees a refusal", async () => {
    const { lamp } = await lamps({ id: 9, status: 'updated' }, { ok: false });
    expect([await lamp.assign({ name: 'B' }).saveQuietly(), { ...lamp }]).toEqual([
      true,
      { id: 1, name: 'B', state: 'on' },
    ]);
    expect(await lamp.assign({ name: 'C' }).saveQuietly()).toBe(false);
  });

  test("'reload' fetches what was stored, and keeps an edit made meanwhile", async () => {
    const { lamp, lines } = await lamps(reply(204), { id: 1, name: 'b!', state: 'on' });
    const saving = lamp.assign({ name: 'B' }).saveAndReload({}, { headers: { 'If-Match': '"1"' } });
    lamp.state = 'off';
    expect([await saving, lamp.name, lamp.changes]).toEqual([true, 'b!', { state: ['on', 'off'] }]);
    expect(lines()).toEqual(['PATCH /lamps/1 {"name":"B"}', 'GET /lamps/1']);
  });

  test("'reload' that fails says that the write counts", async () => {
    const { lamp } = await lamps(reply(204), reply(404));
    const error = await failure(lamp.assign({ name: 'B' }).saveAndReload());
    expect([error.message, error.cause, lamp.isDirty]).toEqual([
      expect.stringContaining('the write was stored'),
      expect.any(NotFoundError),
      false,
    ]);
  });

  test("'reload' needs a reload", () => {
    expect(() => {
      @Resource()
      class Bare extends Model<Bare> {
        @Read() readonly id!: number;
        @Patch('/bare/:id', { answer: 'reload' }) save!: Action;
      }
      return Bare;
    }).toThrow(DefinitionError);
  });
});

test('expect refuses the other shape, and name stands in errors', async () => {
  @Resource({ name: 'Shelf' })
  class A extends Model<A> {
    @Read() readonly id!: number;
    @Get('/one', { expect: 'one' }) static one: One<A>;
    @Get('/many', { expect: 'many' }) static many: Many<A>;
  }
  const { client } = await api([{ id: 1 }], { id: 1 }, { id: 1 }, [{ id: 1 }]);
  const Shelf = A.using(client);
  await expect(Shelf.one()).rejects.toThrow(/^Shelf\.one: .*expected one value, but found a list/);
  await expect(Shelf.many()).rejects.toThrow(/^Shelf\.many: .*expected a list/);
  expect([(await Shelf.one()).id, (await Shelf.many()).length]).toEqual([1, 1]);
});

test("returns: 'response' gives a binary body as its bytes", async () => {
  @Resource({ id: false })
  class Files extends Model<Files> {
    @Get('/file', { returns: 'response' }) static get: One<{ data: unknown }>;
  }
  const headers = { 'content-type': 'application/octet-stream' };
  const { client } = await api(
    reply(200, Uint8Array.of(137, 0, 255), headers),
    reply(200, '{"a":1}', headers),
  );
  const { data } = await Files.using(client).get();
  expect([...(await (data as Blob).bytes())]).toEqual([137, 0, 255]);
  expect((await Files.using(client).get()).data).toEqual({ a: 1 });
});
