import { copyOf, NotFoundError } from 'kyrie';
import { expect, test } from 'vitest';
import { lossyProxy } from '../support/lossy-proxy.js';
import type { TestServer } from '../support/use-server.js';
import type { BookClasses } from './book-classes.js';

export function recordTests(server: TestServer, classes: BookClasses): void {
  const bookClass = () => classes.bind(server.client());
  const full = {
    title: 'Silk',
    subtitle: 'A history',
    price: '12.50',
    publishedOn: '2030-01-15',
    printedAt: '2030-01-16 09:30:00.000000',
    topics: ['trade', 'China'],
    details: { coverKind: 'hard', size: { width_cm: 15 } },
  };
  const load = () => bookClass().find({ id: server.database.insert(full) });

  test('a creation stores every attribute, and takes what the server adds', async () => {
    const book = new (bookClass())({
      ...full,
      publishedOn: new Date('2030-01-15'),
      printedAt: new Date('2030-01-16T09:30:00Z'),
    });

    expect(await book.save()).toBe(true);

    expect(server.database.books()).toEqual([{ ...full, id: book.id, chapters: [], cover: null }]);
    expect([book.isPersisted, book.isDirty]).toEqual([true, false]);
    expect(book.createdAt).toBeInstanceOf(Date);
  });

  test('a creation with only a title stores empty lists', async () => {
    expect(await new (bookClass())({ title: 'Wool' }).save()).toBe(true);
    const [{ title, subtitle, topics, details, chapters }] = server.database.books() as [never];
    expect([title, subtitle, topics, details, chapters]).toEqual(['Wool', null, [], {}, []]);
  });

  test('two saves at once make one record', async () => {
    const book = new (bookClass())({ title: 'Wool' });
    expect(await Promise.all([book.save(), book.save()])).toEqual([true, true]);
    expect(server.database.books()).toHaveLength(1);
  });

  test("an edit is stored, and another client's edit of another field stays", async () => {
    const book = await load();
    server.database.update(book.id, { subtitle: 'Theirs' });
    book.topics.push('moths');
    book.details.coverKind = 'soft';

    expect(await book.update({ title: 'Raw silk' })).toBe(true);

    expect(server.database.book(book.id)).toMatchObject({
      ...full,
      title: 'Raw silk',
      subtitle: 'Theirs',
      topics: ['trade', 'China', 'moths'],
      details: { coverKind: 'soft', size: { width_cm: 15 } },
    });
    expect([book.subtitle, book.isDirty]).toEqual(['Theirs', false]);
  });

  test('null, an empty list and an empty object clear their fields', async () => {
    const book = await load();
    const cleared = {
      subtitle: null,
      price: null,
      publishedOn: null,
      printedAt: null,
      topics: [],
      details: {},
    };

    expect(await book.update(cleared)).toBe(true);

    expect(server.database.book(book.id)).toEqual({
      ...cleared,
      id: book.id,
      title: 'Silk',
      chapters: [],
      cover: null,
    });
    expect(book.isDirty).toBe(false);
  });

  test('a reload takes what changed and what was cleared, and discards edits', async () => {
    const book = await load();
    book.title = 'Mine';
    server.database.update(book.id, { subtitle: null, topics: '["new"]', details: '{}' });

    await book.reload();

    expect([book.title, book.subtitle, book.topics, book.details]).toEqual(['Silk', null, ['new'], {}]);
    expect(book.isDirty).toBe(false);
  });

  test('a destroyed record is gone, and no other is', async () => {
    const other = server.database.insert({ title: 'Wool' });
    const book = await load();

    expect(await book.destroy()).toBe(true);

    expect(server.database.books().map(({ id }) => id)).toEqual([other]);
    expect(book.isPersisted).toBe(false);
    await expect(bookClass().find({ id: book.id })).rejects.toThrow(NotFoundError);
  });

  test('a deletion whose answer is lost counts, though its retry gets a 404', async () => {
    const proxy = await lossyProxy(server);
    const Book = classes.bind(server.client({ baseUrl: proxy.baseUrl, retry: { interval: 0 } }));
    const book = await Book.find({ id: server.database.insert(full) });
    proxy.lose('answer');
    expect([await book.destroy(), book.isPersisted, server.database.books()]).toEqual([true, false, []]);
  });

  test('a copy made as new is stored as a second record', async () => {
    const book = await load();
    const copy = copyOf(book, { asNew: true });
    expect(await copy.update({ title: 'Wool' })).toBe(true);
    expect(server.database.books()).toMatchObject([full, { ...full, id: copy.id, title: 'Wool' }]);
  });

  test('a save of a record that another client destroyed fails, and keeps the edit', async () => {
    const book = await load();
    server.database.clear();
    await expect(book.update({ title: 'Wool' })).rejects.toThrow(NotFoundError);
    expect([book.title, book.isDirty, server.database.books()]).toEqual(['Wool', true, []]);
  });

  test('a refused creation names the field, stores nothing, and can be mended', async () => {
    const book = new (bookClass())({ title: '', subtitle: 'Kept' });

    expect(await book.save()).toBe(false);
    expect(book.errors).toEqual({ title: [expect.stringMatching(/blank|empty|at least 1/)] });
    expect([book.isPersisted, server.database.books()]).toEqual([false, []]);

    expect(await book.update({ title: 'Wool' })).toBe(true);
    expect(book.errors).toEqual({});
    expect(server.database.books()).toMatchObject([{ title: 'Wool', subtitle: 'Kept' }]);
  });

  test('a refused update keeps the edits until a rollback', async () => {
    const book = await load();

    expect(await book.update({ title: 'x'.repeat(101), subtitle: 'Mine' })).toBe(false);

    expect(book.errors).toEqual({ title: [expect.stringContaining('100')] });
    expect([book.subtitle, book.isDirty]).toEqual(['Mine', true]);
    expect(server.database.book(book.id)).toMatchObject(full);
    book.rollback();
    expect([book.title, book.subtitle, book.errors]).toEqual(['Silk', 'A history', {}]);
  });
}
