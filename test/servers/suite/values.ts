import { expect, onTestFinished, test, vi } from 'vitest';
import type { TestServer } from '../support/use-server.js';
import type { BookClasses } from './book-classes.js';

function useTimeZone(zone: string) {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export function valueTests(server: TestServer, classes: BookClasses): void {
  const bookClass = () => classes.bind(server.client());

  test.each(['0.10', '19.99', '1234567890123.45'])('the decimal %s is stored and read', async (price) => {
    const book = new (bookClass())({ title: 'Silk', price });
    expect(await book.save()).toBe(true);
    expect(server.database.book(book.id)?.price).toBe(price);
    expect([Number(book.price), book.isDirty]).toEqual([Number(price), false]);
  });

  test.each(['America/New_York', 'Pacific/Auckland'])('a day stays that day in %s', async (zone) => {
    useTimeZone(zone);
    expect(new Date(2030, 0, 15).getTimezoneOffset()).not.toBe(0);
    const book = await bookClass().find({
      id: server.database.insert({ title: 'Silk', publishedOn: '2029-06-01' }),
    });
    expect(book.publishedOn).toEqual(new Date('2029-06-01'));

    for (const [publishedOn, day] of [
      [new Date('2030-01-15'), '2030-01-15'],
      [new Date(2030, 0, 16), '2030-01-16'],
      [new Date(2030, 0, 17, 18), '2030-01-17'],
      [new Date(2030, 0, 18, 6), '2030-01-18'],
    ] as const) {
      expect(await book.update({ publishedOn })).toBe(true);
      expect(server.database.book(book.id)?.publishedOn).toBe(day);
    }
  });

  test('a timestamp is the same instant in any zone, and keeps its microseconds until it is edited', async () => {
    useTimeZone('Asia/Kolkata');
    const printedAt = '2030-07-15 23:30:00.123456';
    const book = await bookClass().find({ id: server.database.insert({ title: 'Silk', printedAt }) });
    expect(book.printedAt).toEqual(new Date('2030-07-15T23:30:00.123Z'));

    await book.update({ title: 'Wool' });
    expect(server.database.book(book.id)?.printedAt).toBe(printedAt);

    book.printedAt!.setUTCFullYear(2031);
    expect(await book.save()).toBe(true);
    expect(server.database.book(book.id)?.printedAt).toBe('2031-07-15 23:30:00.123000');
  });

  test('a 64-bit id reaches its own row, and not the one that it would round to', async () => {
    const [neighbour, id] = [9007199254740992n, 9007199254740993n];
    server.database.insert({ id: neighbour, title: 'Neighbour' });
    server.database.insert({ id, title: 'Silk', chapters: [{ id, heading: 'Moths' }] });

    const [, book] = await bookClass().all().toArray();
    expect(String(book!.id)).toBe(String(id));
    book!.chapters[0]!.heading = 'Worms';
    expect(await book!.update({ title: 'Raw silk' })).toBe(true);
    expect(server.database.books()).toMatchObject([
      { id: neighbour, title: 'Neighbour' },
      { id, title: 'Raw silk', chapters: [{ id, heading: 'Worms' }] },
    ]);

    const created = new (bookClass())({ title: 'Wool' });
    await created.save();
    expect(String(created.id)).toBe(String(id + 1n));

    await book!.destroy();
    expect(server.database.books().map(({ title }) => title)).toEqual(['Neighbour', 'Wool']);
  });

  test('text and free-form data are stored as they are', async () => {
    const title = 'Maß & "Zahl" <b>100%</b> + \\ 絹 🧵';
    const details = {
      'a.b': [1, { none: null }, { camelCase: false, snake_case: '' }],
      '': 0,
      when: '2030-01-15',
    };
    const book = new (bookClass())({ title, details });

    expect(await book.save()).toBe(true);

    expect(server.database.book(book.id)?.details).toEqual(details);
    const [found] = await bookClass().all({ title }).toArray();
    expect([found?.title, found?.details]).toEqual([title, details]);
  });
}
