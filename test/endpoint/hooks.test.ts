import {
  Crud,
  DefinitionError,
  mergeWire,
  Post,
  Read,
  Resource,
  statusOf,
  Write,
  type Action,
  type Hooks,
} from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { failure, reply, type serve } from '../support/server.js';

async function hooked(hooks: Hooks, ...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  const log: string[] = [];
  const names = ['beforeSave', 'afterSave', 'beforeDestroy', 'afterDestroy', 'afterLoad'];
  @Resource({
    client: server.client,
    hooks: Object.fromEntries(names.map((name) => [name, () => void log.push(name)])),
  })
  class Base extends Crud<Base>('/posts') {
    @Read() readonly id!: number;
    @Write() title?: string;
    @Write() slug?: string;
    @Post('/posts/:id/like', { payload: 'none' }) like!: Action;
  }
  @Resource({ hooks, validate: (post: Base) => (post.slug === 'bad' ? 'is bad' : undefined) })
  class Article extends Base {}
  return { ...server, log, Article };
}

test("hooks run around saves, deletions and loads, a base class's first", async () => {
  const { Article, log, lines } = await hooked(
    {
      beforeSave: async (post: { title: string; slug: string }) =>
        void (post.slug = await Promise.resolve(`${post.title} ${log.at(-1) ?? ''}`)),
    },
    { id: 1 },
  );
  const post = new Article({ title: 'a', slug: 'bad' });
  expect(await post.save()).toBe(true);
  await post.like();
  await post.reload();
  mergeWire(post, { title: 'b' });
  await post.destroy();
  await Article.find({ id: 1 });
  Article.fromWire({ id: 1 });
  expect(lines()[0]).toBe('POST /posts {"title":"a","slug":"a beforeSave"}');
  expect(log.join(' ')).toBe(
    'beforeSave afterSave afterLoad afterLoad beforeDestroy afterDestroy afterLoad afterLoad',
  );
});

test('no hook follows a refusal or a failure', async () => {
  const { Article, log } = await hooked({}, reply(422), reply(500));
  const post = new Article({ id: 1 });
  await post.update({ title: 'a' });
  await failure(post.destroy());
  await post.update({ slug: 'bad' });
  expect(log).toEqual(['beforeSave', 'beforeDestroy', 'beforeSave']);
});

test.each([
  ['beforeSave', 0, true],
  ['afterSave', 1, false],
] as const)('a %s that throws fails the call, and leaves the record usable', async (name, sent, isDirty) => {
  const errors = [new Error('no')];
  const hook = () => (errors.length > 0 ? Promise.reject(errors.pop()!) : undefined);
  const { Article, requests } = await hooked({ [name]: hook }, reply(204));
  const post = new Article({ id: 1 });
  const error = await failure(post.update({ title: 'a' }));
  expect([error.message, requests.length, post.isDirty, statusOf(post)]).toEqual([
    'no',
    sent,
    isDirty,
    { isSaving: false, isLoading: false, isDestroyed: false, error },
  ]);
  expect([await post.update({ title: 'b' }), post.isDirty, statusOf(post).error]).toEqual([
    true,
    false,
    undefined,
  ]);
});

test('an afterLoad that throws fails the reload, whose data is in place', async () => {
  const afterLoad = ({ title }: { title?: string }) => {
    if (title === 'a') throw new Error('no');
  };
  const { Article } = await hooked({ afterLoad }, { id: 1, title: 'a' }, { id: 1, title: 'b' });
  const post = new Article({ id: 1 });
  await expect(post.reload()).rejects.toThrow('no');
  expect([post.title, await post.reload(), post.title]).toEqual(['a', true, 'b']);
});

test('afterSave may call the record, and afterLoad sees the held record only', async () => {
  const seen: object[] = [];
  @Resource({ hooks: { afterLoad: (tag) => void seen.push(tag) } })
  class Tag extends Crud<Tag>('/tags') {
    @Read() readonly id!: number;
  }
  const wire = { id: 1, tag: { id: 2 } };
  const { client, lines } = await api(reply(204), wire);
  @Resource({ client, hooks: { afterSave: (post: Tagged) => post.reload() } })
  class Tagged extends Crud<Tagged>('/posts') {
    @Read() readonly id!: number;
    @Write() title?: string;
    @Read({ type: () => Tag }) readonly tag!: Tag;
  }
  const post = Tagged.fromWire(wire);
  await post.update({ title: 'a' });
  expect([lines()[1], seen.map((tag) => tag === post.tag)]).toEqual(['GET /posts/1', [true, true]]);
});

test('a misspelt hook is refused', async () => {
  await expect(hooked({ beforeCreate: () => undefined } as Hooks)).rejects.toThrow(DefinitionError);
});
