import { expect, test } from 'vitest';
import type { TestServer } from '../support/use-server.js';
import { removeChapter, type BookClasses } from './book-classes.js';

export function nestedRowTests(server: TestServer, classes: BookClasses): void {
  const bookClass = () => classes.bind(server.client());
  const chapters = [
    { id: 1, heading: 'Moths', pages: 10 },
    { id: 2, heading: 'Looms', pages: null },
    { id: 3, heading: 'Roads', pages: 30 },
  ];
  const load = () => bookClass().find({ id: server.database.insert({ title: 'Silk', chapters }) });

  test('rows are created with their owner, and a later save makes no copies', async () => {
    const book = new (bookClass())({
      title: 'Silk',
      chapters: [{ heading: 'Moths', pages: 10 }, { heading: 'Looms' }],
    });

    expect(await book.save()).toBe(true);
    expect(server.database.book(book.id)?.chapters).toEqual(chapters.slice(0, 2));

    book.chapters[1]!.pages = 20;
    expect(await book.save()).toBe(true);
    expect(server.database.book(book.id)?.chapters).toEqual([chapters[0], { ...chapters[1], pages: 20 }]);
  });

  test('one save adds, edits and removes rows', async () => {
    const book = await load();
    book.chapters[2]!.pages = null;
    removeChapter(classes, book, 0);
    book.chapters.unshift({ heading: 'Dyes' });

    expect(await book.save()).toBe(true);

    const expected = [chapters[1], { ...chapters[2], pages: null }, { id: 4, heading: 'Dyes', pages: null }];
    expect(server.database.book(book.id)?.chapters).toEqual(expected);
    expect(book.chapters).toMatchObject(expected);
    expect(book.isDirty).toBe(false);
  });

  test('every row can be removed', async () => {
    const book = await load();
    for (const index of [2, 1, 0]) removeChapter(classes, book, index);
    expect(await book.save()).toBe(true);
    expect([server.database.book(book.id)?.chapters, book.chapters]).toEqual([[], []]);
  });

  test("a row's error has its path, and nothing is stored", async () => {
    const book = await load();
    book.chapters[1]!.heading = '';

    expect(await book.update({ title: 'Wool' })).toBe(false);

    // Rails doesn't say which row.
    const path = server.app.name === 'rails' ? 'chapters.heading' : 'chapters.1.heading';
    expect(Object.keys(book.errors)).toEqual([path]);
    expect(server.database.book(book.id)).toMatchObject({ title: 'Silk', chapters });
  });
}
