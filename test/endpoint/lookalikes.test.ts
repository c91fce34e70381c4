// Answers that look like something else: records with failures of their own, and failures with ids.
import { Crud, DecodeError, Get, KyrieError, Post, Read, Resource, ValidationError, Write } from 'kyrie';
import type { Action, Many, One, ResourceOptions } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { reply, type serve } from '../support/server.js';

async function jobs(options: ResourceOptions, ...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  @Resource({ client: server.client, ...options })
  class Job extends Crud<Job>('/jobs') {
    @Read() readonly id!: number | string;
    @Read() readonly status?: string | number;
    @Read() readonly error?: string | null;
    @Write() name?: string;
    @Write() tags: string[] = [];

    @Get('/jobs/:id', { unwrap: false }) static findBare: One<Job, { id: number }>;
    @Post('/jobs/search') static search: Many<Job>;
    @Get('/jobs/:id/status') poll!: Action;
    @Post('/jobs/:id/cancel', { payload: 'none' }) cancel!: Action;
    @Post('/jobs/:id/toggle', { payload: 'none' }) toggle!: Action;
  }
  return { ...server, Job, job: Job.fromWire({ id: 1, name: 'A' }), fresh: new Job({ name: 'B' }) };
}

describe('a list that a POST returns', () => {
  const failed = { id: 2, name: 'b', status: 'failed', error: 'timeout' };

  test.each([
    [[{ id: 1, name: 'a' }, failed], undefined],
    [
      [
        { id: 1, name: 'a', status: 'error' },
        { id: 2, name: 'b' },
      ],
      undefined,
    ],
    [{ results: [{ id: 1, name: 'a' }, failed], errors: ['a shard was slow'] }, 'results'],
  ])('may hold records that have failed: %j', async (body, unwrap) => {
    const { Job } = await jobs({ unwrap }, body);
    expect((await Job.search()).map(({ id }) => id)).toEqual([1, 2]);
  });

  test.each([
    [[{ id: 1, name: 'a' }, { error: 'no' }], undefined],
    [
      [
        { id: 1, name: 'a' },
        { id: 2, success: false },
      ],
      undefined,
    ],
    [{ results: [], errors: ['no'] }, 'results'],
  ])('is a refusal with a failure in place of a record: %j', async (body, unwrap) => {
    const { Job } = await jobs({ unwrap }, body);
    await expect(Job.search()).rejects.toThrow(ValidationError);
  });
});

test.each([
  'false',
  { status: 'FAILED', reason: 'locked' },
  { status: 'error', error: 'locked' },
  { status: 400, error: 'locked' },
  { id: 1, error: 'locked' },
  { ok: false, id: 'req_8', status: 400, message: 'taken' },
  { id: 'req_8', name: 'VALIDATION_ERROR', errors: ['taken'] },
  { success: false, id: 1, name: 'B', errors: { name: ['taken'] } },
])('%j refuses an update', async (body) => {
  const { job } = await jobs({}, body);
  expect([await job.update({ name: 'B' }), job.isDirty, job.isValid]).toEqual([false, true, false]);
  expect([job.id, job.status, job.error]).toEqual([1, undefined, undefined]);
});

test.each([
  'false',
  { success: false, id: 0, name: 'B', message: 'taken' },
  { ok: false, id: 'req_8', status: 400, message: 'taken' },
])('%j refuses a creation', async (body) => {
  const { fresh } = await jobs({}, body);
  expect([await fresh.save(), fresh.isPersisted, fresh.id]).toEqual([false, false, undefined]);
});

test.each([
  [201, { id: 9, errors: ['row 3 was skipped'] }],
  [200, { id: 9, name: 'B', success: false }],
  [200, { id: 9, name: 'B', status: 'failed', message: 'declined' }],
  [201, [{ id: 9, name: 'B-1' }]],
  [200, [{ id: 9, success: true, errors: [] }]],
  [202, { id: 9, name: 'B', status: 'queued' }],
])('%i %j is the new record', async (status, body) => {
  const { fresh } = await jobs({}, reply(status, body));
  expect([await fresh.save(), fresh.id]).toEqual([true, 9]);
});

test('false is no refusal where it may be the state of a switch', async () => {
  const { job } = await jobs({}, 'false');
  expect(await job.toggle()).toBe(true);
});

test('a creation that a 302 made a GET of its collection is not the one record in it', async () => {
  const { fresh } = await jobs({}, reply(302, undefined, { location: '/jobs/' }), [{ id: 3, name: 'B' }]);
  await expect(fresh.save()).rejects.toThrow(KyrieError);
  expect(fresh.isPersisted).toBe(false);
});

test('a creation that a 303 leads to its record takes it, whatever the server made of its values', async () => {
  const { fresh } = await jobs({}, reply(303, undefined, { location: '/job/9' }), { id: 9, name: 'B-1' });
  expect([await fresh.save(), fresh.id, fresh.name]).toEqual([true, 9, 'B-1']);
});

test.each(['data.job', (body: { data: { job: object } }) => body.data.job])(
  'a receipt needs no envelope',
  async (unwrap) => {
    const { job, fresh } = await jobs({ unwrap }, { ok: true });
    expect([await job.update({ name: 'B' }), await job.destroy(), await fresh.save()]).toEqual([
      true,
      true,
      true,
    ]);
  },
);

describe('a record that leaves out its id', () => {
  test.each([{ result: { id: 5 } }, { owner: { id: 5 } }, { items: [{ id: 5 }] }])(
    'is no envelope for holding %j',
    async (other) => {
      const { Job, job } = await jobs({}, { status: 'done', ...other });
      expect(await Job.find({ id: 1 })).toMatchObject({ id: 1, status: 'done' });
      await job.cancel();
      expect(job).toMatchObject({ id: 1, status: 'done' });
      expect(Job.fromWire({ name: 'a', items: [{ id: 5 }] }).name).toBe('a');
    },
  );

  test.each([
    { status: 'done', data: { id: 5 } },
    { status: 'error', message: 'no' },
  ])('is taken from %j only with unwrap: false', async (body) => {
    const { Job } = await jobs({}, body);
    await expect(Job.find({ id: 1 })).rejects.toThrow(DecodeError);
    expect((await Job.findBare({ id: 1 })).status).toBe(body.status);
  });

  test('may tell of a failure at an address below its own', async () => {
    const { job } = await jobs({}, { status: 'failed', errors: ['out of memory'] });
    expect([await job.poll(), job.status]).toEqual([true, 'failed']);
  });
});

describe('another id', () => {
  test('in a reload is an error, unless the record has moved or had an alias', async () => {
    const other = { id: 2, name: 'Z' };
    const { Job, job } = await jobs({}, other, other, reply(301, undefined, { location: '/jobs/2' }), other);
    await expect(job.reload()).rejects.toThrow('the server sent another Job');
    expect(job).toMatchObject({ id: 1, name: 'A' });
    const latest = Job.fromWire({ id: 'latest' });
    await latest.reload();
    await job.reload();
    expect([latest.id, job.id]).toEqual([2, 2]);
  });

  test('replaces a writable one only where that was edited, or the answer repeats the write', async () => {
    const job = { slug: 'op-7', state: 'queued' };
    const { client } = await api(job, job, { slug: 'b-2' }, { slug: 'news', title: 'News' });
    @Resource({ client, id: 'slug' })
    class Page extends Crud<Page>('/pages') {
      @Write() slug!: string;
      @Write() title?: string;
      @Get('/pages/:slug/build') poll!: Action;
    }
    const page = Page.fromWire({ slug: 'a' });
    const slugs = [];
    for (const step of [
      () => page.update({ title: 'x' }),
      () => page.poll(),
      () => page.update({ slug: 'b' }),
      () => page.update({ title: 'News' }),
    ]) {
      await step();
      slugs.push(page.slug);
    }
    expect(slugs).toEqual(['a', 'a', 'b-2', 'news']);
  });
});
