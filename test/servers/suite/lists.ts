import { beforeEach, expect, test } from 'vitest';
import type { TestServer } from '../support/use-server.js';
import type { BookClasses } from './book-classes.js';

/** Books 1 to 8, published on the first eight days of 2030. A page holds three. */
export function insertEightBooks(server: TestServer): void {
  for (let day = 1; day <= 8; day++)
    server.database.insert({ title: `Book ${day}`, publishedOn: `2030-01-0${day}` });
}

export function listTests(server: TestServer, classes: BookClasses): void {
  const all = (params?: object) => classes.bind(server.client()).all(params);
  const idsOf = async (params?: object) => (await all(params).toArray()).map(({ id }) => id);
  beforeEach(() => insertEightBooks(server));

  test('a walk gives every record once', async () => {
    expect(await idsOf()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test('filters hold on every page', async () => {
    expect(await idsOf(classes.filters.ids([1, 3, 4, 6, 8]))).toEqual([1, 3, 4, 6, 8]);
    expect(await idsOf(classes.filters.publishedAfter(new Date('2030-01-02')))).toEqual([3, 4, 5, 6, 7, 8]);
    expect(await idsOf({ title: 'Book 7' })).toEqual([7]);
    expect(await idsOf({ title: 'None' })).toEqual([]);
  });

  test('a walk resumes from a token', async () => {
    let from: string | undefined;
    for await (const page of all().pages()) {
      from = page.next;
      break;
    }
    const ids = [];
    for await (const page of all().pages({ from })) ids.push(...page.items.map(({ id }) => id));
    expect(ids).toEqual([4, 5, 6, 7, 8]);
  });

  test('a page is found by its number', async () => {
    const { items, number } = await all(classes.filters.ids([1, 3, 4, 6, 8])).page(2);
    expect([items.map(({ id }) => id), number]).toEqual([[6, 8], 2]);
  });

  test('a listed record saves itself', async () => {
    for await (const book of all()) expect(await book.update({ subtitle: `Of ${book.title}` })).toBe(true);
    expect(server.database.books().map(({ subtitle }) => subtitle)).toEqual(
      [1, 2, 3, 4, 5, 6, 7, 8].map((id) => `Of Book ${id}`),
    );
  });
}
