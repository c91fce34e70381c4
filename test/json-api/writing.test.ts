import * as fc from 'fast-check';
import { ParamError } from 'kyrie';
import { expect, test } from 'vitest';
import { idsOf, magazine, Person, Tag } from './models.js';

const bodyOf = (line = '') => JSON.parse(line.slice(line.indexOf('{'))) as unknown;

test('a creation sends attributes and linkage', async () => {
  const { Articles, People, lines, stored } = await magazine();
  const author = await People.find({ id: 2, include: 'articles' });
  const origin = { type: 'people', id: '1' };
  const felt = new Articles({ title: 'Felt', keywords: [], origin, author, tags: [new Tag({ id: '3' })] });
  expect(await felt.save()).toBe(true);
  expect(bodyOf(lines[1])).toEqual({
    data: {
      type: 'articles',
      attributes: { title: 'Felt', keywords: [], origin },
      relationships: {
        author: { data: { type: 'people', id: '2' } },
        tags: { data: [{ type: 'tags', id: '3' }] },
      },
    },
  });
  expect(await stored('article', felt.id)).toMatchObject({ title: 'Felt', origin, author: 2, tags: [3] });
  expect([felt.isDirty, felt.author === author, author.fullName]).toEqual([false, true, 'Ben']);
});

test('a new record may have empty relationships, or an id of its own', async () => {
  const { Articles, Tags, lines, stored } = await magazine();
  await new Articles({ author: null, tags: [] }).save();
  expect(bodyOf(lines[0])).toEqual({
    data: { type: 'articles', relationships: { author: { data: null }, tags: { data: [] } } },
  });
  await new Tags({ id: 'hemp', label: 'Hemp' }).save();
  expect(await stored('tag', 'hemp')).toMatchObject({ label: 'Hemp' });
});

test('an update sends only what changed, and takes what the server made of it', async () => {
  const { Articles, lines } = await magazine();
  const loden = await Articles.find({ id: 1, include: 'author.articles' });
  await loden.update({ title: ' Felt ' });
  expect(lines[1]).toBe(
    'PATCH /articles/1 {"data":{"type":"articles","id":"1","attributes":{"title":" Felt "}}}',
  );
  expect([loden.title, loden.isDirty, loden.author?.fullName]).toEqual(['Felt', false, 'Ann']);
});

test('relationships are set, changed in place and cleared', async () => {
  const { Articles, Tags, stored } = await magazine();
  const tweed = await Articles.find({ id: 2 });
  tweed.author = new Person({ id: '2' });
  tweed.tags?.splice(0, 1, await Tags.find({ id: 3 }));
  expect([Object.keys(tweed.changes), await tweed.save()]).toEqual([['author', 'tags'], true]);
  expect(await stored('article', '2')).toMatchObject({ author: 2, tags: [3, 2] });
  await tweed.update({ author: null, tags: [] });
  expect(await stored('article', '2')).toMatchObject({ author: null, tags: [] });
  expect(tweed.isDirty).toBe(false);
});

test('another object for the same related record is no change', async () => {
  const { Articles, People, lines } = await magazine();
  const loden = await Articles.find({ id: 1 });
  const ann = await People.find({ id: 1 });
  await loden.update({ author: ann });
  expect([loden.isDirty, loden.author === ann, lines.length]).toEqual([false, true, 2]);
});

test("a related record's edits are its own: the owner neither sends, confirms nor reverts them", async () => {
  const { Articles, People, stored } = await magazine();
  const loden = await Articles.find({ id: 1, include: 'author' });
  const [ann, ben] = [loden.author!, await People.find({ id: 2 })];
  [ann.fullName, ben.fullName] = ['Anna', 'Benno'];
  expect(loden.isDirty).toBe(false);
  loden.rollback();
  await loden.update({ author: ben, title: ' Felt ' });
  expect([ann.changes.fullName, ben.changes.fullName]).toEqual([
    ['Ann', 'Anna'],
    ['Ben', 'Benno'],
  ]);
  expect(await stored('person', '2')).toMatchObject({ fullName: 'Ben' });
  await ben.save();
  expect(await stored('person', '2')).toMatchObject({ fullName: 'Benno', articles: [3, 1] });
});

test('a related record that has no id yet is refused before anything is sent', async () => {
  const { Articles, lines, stored } = await magazine();
  const felt = new Articles({ title: 'Felt', author: new Person({ fullName: 'Cy' }) });
  await expect(felt.save()).rejects.toThrow(ParamError);
  await expect(felt.save()).rejects.toThrow(/Article\.author.*no id yet\. Save that first/);
  expect(lines).toEqual([]);
  await felt.author?.save();
  await felt.save();
  expect(await stored('article', felt.id)).toMatchObject({ author: felt.author?.id });
});

test("adding to a relationship and removing from it keep another client's additions", async () => {
  const { Articles, store, lines, stored } = await magazine();
  const loden = await Articles.find({ id: 1 });
  await store.update('article', { id: 1, push: { tags: 2 } });
  await loden.addTags({ data: [new Tag({ id: '3' })] });
  await loden.removeTags({ data: [loden.tags![0]!] });
  expect(lines.slice(1)).toEqual([
    'POST /articles/1/relationships/tags {"data":[{"type":"tags","id":"3"}]}',
    'DELETE /articles/1/relationships/tags {"data":[{"type":"tags","id":"1"}]}',
  ]);
  expect([(await stored('article', '1'))?.tags, loden.isPersisted]).toEqual([[2, 3], true]);
  await loden.reload();
  expect(idsOf(loden.tags)).toEqual(['2', '3']);
});

test.each([
  [{ title: '' }, { title: ['must not be blank'] }],
  [{ publishedAt: new Date(-1) }, { publishedAt: ['is too early'] }],
  [{ tags: ['1', '2', '3'].map((id) => new Tag({ id })) }, { tags: ['are at most two'] }],
  [{ title: 'spam' }, { base: ['looks like spam'] }],
])('an error pointer names the attribute: %#', async (attributes, errors) => {
  const { Articles, stored } = await magazine();
  const loden = await Articles.find({ id: 1 });
  expect([await loden.update(attributes), loden.errors, loden.isDirty]).toEqual([false, errors, true]);
  expect(await stored('article', '1')).toMatchObject({ title: 'Loden', tags: [1] });
});

test('a record is destroyed', async () => {
  const { Articles, stored } = await magazine();
  const satin = await Articles.find({ id: 3 });
  expect([await satin.destroy(), satin.isPersisted, await stored('article', '3')]).toEqual([
    true,
    false,
    undefined,
  ]);
});

test('whatever is edited, saved, reloaded or rolled back, a clean article is what the server holds', async () => {
  const { Articles, stored } = await magazine();
  const id = (most: number) => fc.integer({ min: 1, max: most }).map(String);
  const step = fc.oneof(
    fc.record({ title: fc.constantFrom('Felt', ' Lace ', '') }),
    fc.record({ author: fc.option(id(2).map((id) => ({ id }))) }),
    fc.record({ tags: fc.uniqueArray(id(3), { maxLength: 3 }) }),
    fc.constantFrom('save', 'save', 'reload', 'include', 'rollback', 'rename' as const),
  );
  const property = fc.property(fc.array(step, { minLength: 6, maxLength: 12 }), async (steps) => {
    const article = await Articles.find({ id: 1, include: 'author.articles' });
    const renamed = new Set<Person>();
    for (const each of steps) {
      if (each === 'save' || each === 'reload') await article[each]();
      else if (each === 'include') await article.reload({ include: 'author.articles,tags' });
      else if (each === 'rollback') article.rollback();
      else if (each === 'rename')
        renamed.add(article.author?.assign({ fullName: 'Renamed' }) ?? new Person({ fullName: 'Renamed' }));
      else if ('tags' in each) article.tags = each.tags.map((id) => new Tag({ id }));
      else if ('author' in each) article.author = each.author && new Person(each.author);
      else article.assign(each);
      for (const person of renamed) expect([person.fullName, person.isDirty]).toEqual(['Renamed', true]);
      if (article.isDirty) continue;
      const author = article.author && Number(article.author.id);
      expect(await stored('article', '1')).toMatchObject({
        title: article.title,
        author,
        tags: idsOf(article.tags)?.map(Number),
      });
    }
  });
  await fc.assert(property, { seed: 13, numRuns: 30 });
});
