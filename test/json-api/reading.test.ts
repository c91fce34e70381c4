import { inspect } from 'node:util';
import { copyOf, NotFoundError } from 'kyrie';
import { createStore } from 'kyrie/store';
import { expect, test } from 'vitest';
import { Article, idsOf, magazine, Person } from './models.js';

test('a compound document with cycles gives one record for each resource', async () => {
  const { Articles, lines } = await magazine();
  const loden = await Articles.find({ id: 1, include: ['author.articles', 'comments.author'] });
  expect(lines).toEqual(['GET /articles/1?include=author.articles,comments.author']);
  expect([loden.title, loden.publishedAt, loden.url]).toEqual([
    'Loden',
    new Date('2030-01-15T09:30:00Z'),
    '/articles/1',
  ]);
  expect(loden.author).toBeInstanceOf(Person);
  expect(loden.author?.articles?.map(({ title }) => title)).toEqual(['Loden', 'Tweed']);
  expect(loden.author?.articles?.[0]).toBe(loden);
  expect(loden.comments?.map(({ author }) => author?.fullName)).toEqual(['Ben', 'Ann']);
  expect(loden.comments?.[1]?.author).toBe(loden.author);
  expect(loden.isDirty).toBe(false);
  for (const text of [JSON.stringify(loden), inspect(loden, { depth: 3 })]) expect(text).toContain('Tweed');
});

test('the records of a list share what they include', async () => {
  const { Articles } = await magazine();
  const [loden, tweed] = await Articles.all({ include: 'author' }).toArray();
  expect(loden?.author).toBe(tweed?.author);
  expect(loden?.author?.articles?.[1]).toBe(tweed);
});

test('a relationship that is not included has only its id, and can reload', async () => {
  const { Articles, lines } = await magazine();
  const { author } = await Articles.find({ id: 3 });
  expect([author?.toJSON(), author?.isPersisted, author?.isDirty]).toEqual([{ id: '2' }, true, false]);
  await author?.reload();
  expect([author?.fullName, lines[1]]).toEqual(['Ben', 'GET /people/2']);
});

test('a reload keeps the related records, with what they had loaded and their edits', async () => {
  const { Articles, store } = await magazine();
  const loden = await Articles.find({ id: 1, include: 'author,tags' });
  const { author } = loden;
  author!.fullName = 'Anna';
  await store.update('article', { id: 1, replace: { title: 'Felt' }, push: { tags: 3 } });
  await loden.reload();
  expect(loden.author).toBe(author);
  expect([loden.title, author?.fullName, author?.isDirty]).toEqual(['Felt', 'Anna', true]);
  expect(loden.tags?.map(({ label }) => label)).toEqual(['wool', undefined]);
  await loden.reload({ include: 'tags' });
  expect(loden.tags?.map(({ label }) => label)).toEqual(['wool', 'flax']);
});

test('a reload follows a relationship that another client changed, even from an edited record', async () => {
  const { Articles, store } = await magazine();
  const loden = await Articles.find({ id: 1, include: 'author' });
  const ann = loden.author!;
  ann.fullName = 'Anna';
  await store.update('article', { id: 1, replace: { author: 2 } });
  await loden.reload();
  expect([loden.author?.id, loden.isDirty, ann.id, ann.fullName]).toEqual(['2', false, '1', 'Anna']);
});

test('sparse fields, sorting and filters go by the names in the class', async () => {
  const { Articles, People, lines, stored } = await magazine();
  const ann = await People.find({ id: 1 });
  const query = {
    fields: { articles: ['publishedAt'] },
    sort: '-publishedAt',
    filter: { author: ann, title: ['Loden', 'Tweed', 'Satin'] },
  };
  const articles = await Articles.all(query).toArray();
  expect(lines[1]).toBe(
    'GET /articles?fields[articles]=published-at&sort=-published-at&filter[author]=1&filter[title]=Loden,Tweed,Satin',
  );
  expect(articles.map(({ id, title, author }) => [id, title, author])).toEqual([
    ['2', undefined, undefined],
    ['1', undefined, undefined],
  ]);
  await articles[0]?.update({ publishedAt: null });
  expect(await stored('article', '2')).toMatchObject({
    title: 'Tweed',
    publishedAt: null,
    author: 1,
    tags: [1, 2],
  });
  const later = await Articles.all({ filter: { publishedAt: { min: new Date('2030-03-01') } } }).toArray();
  expect(idsOf(later)).toEqual(['3']);
});

test.each(['all', 'list'] as const)('%s follows links.next, and finds the total', async (method) => {
  const { Articles, lines } = await magazine();
  const all = Articles[method]({ page: { limit: 2 }, include: ['author'] });
  const articles = await all.toArray();
  expect(articles.map(({ title, author }) => `${title} ${author?.fullName}`)).toEqual([
    'Loden Ann',
    'Tweed Ann',
    'Satin Ben',
  ]);
  expect(lines).toHaveLength(2);
  expect(await all.page(1)).toMatchObject({
    number: 1,
    pageCount: 2,
    total: 3,
    body: { meta: { count: 3 } },
  });
  const { value } = await all.pages({ from: (await all.page(1)).next }).next();
  expect(idsOf(value?.items)).toEqual(['3']);
  expect(await Articles[method]({ filter: { title: 'Lace' } }).toArray()).toEqual([]);
});

test('a record that an insertion pushes onto the next page comes once', async () => {
  const { Articles, store } = await magazine();
  const titles = [];
  for await (const { title } of Articles.all({ sort: 'title', page: { limit: 2 }, include: 'author' })) {
    if (titles.push(title) === 1) await store.create('article', [{ id: 4, title: 'Batik', author: 2 }]);
  }
  expect(titles).toEqual(['Loden', 'Satin', 'Tweed']);
});

test('a related endpoint gives records of the other class, and a missing resource is an error', async () => {
  const { Articles } = await magazine();
  const comments = await (await Articles.find({ id: 1 })).loadComments({ include: 'author' });
  expect(comments.map(({ body, author }) => [body, author?.fullName])).toEqual([
    ['Warm', 'Ben'],
    ['Thanks', 'Ann'],
  ]);
  await expect(Articles.find({ id: 9 })).rejects.toThrow(NotFoundError);
});

test('through a store, a record that had only its id is filled by a later call', async () => {
  const { client } = await magazine();
  const store = createStore(client);
  const satin = await Article.using(store.client).find({ id: 3 });
  const ben = await Person.using(store.client).find({ id: 2 });
  expect([satin.author === ben, ben.articles?.[0] === satin, satin.title]).toEqual([true, true, 'Satin']);
});

test('a draft refers to the same related records', async () => {
  const { Articles, stored } = await magazine();
  const loden = await Articles.find({ id: 1, include: 'author.articles' });
  const draft = copyOf(loden);
  draft.tags?.pop();
  expect([draft.author?.id, idsOf(loden.tags), await draft.save()]).toEqual(['1', ['1'], true]);
  expect(await stored('article', '1')).toMatchObject({ author: 1, tags: [] });
});
