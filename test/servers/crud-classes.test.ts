import { describe, expect, test } from 'vitest';
import { djangoCrud, fastApiCrud, railsCrud } from './classes/crud.js';
import { bookSuite } from './suite/index.js';
import { randomSessionTests } from './suite/random-sessions.js';
import { django, fastapi, rails } from './support/apps.js';
import { useServer } from './support/use-server.js';

describe.each([
  { name: 'django', app: django, classes: djangoCrud },
  { name: 'rails', app: rails, classes: railsCrud },
  { name: 'fastapi', app: fastapi, classes: fastApiCrud },
])('$name', ({ app, classes }) => {
  const server = useServer(app);
  bookSuite(server, classes());

  describe('with PUT', () => {
    randomSessionTests(server, classes('PUT'));

    test('the values that were not edited stay as they are', async () => {
      const id = server.database.insert({
        id: 9007199254740993n,
        title: 'Silk',
        price: '1234567890123.40',
        publishedOn: '2030-01-15',
        // Rails tells a time to the millisecond only.
        printedAt: `2030-07-15 23:30:00.123${app === rails ? '000' : '456'}`,
        details: { ratio: 0.1, when: '2030-01-15T09:30:00+01:00' },
        chapters: [{ id: 9007199254740995n, heading: 'Moths' }],
      });
      const before = server.database.book(id);
      const book = await classes('PUT').bind(server.client()).find({ id });

      expect(await book.update({ title: 'Wool' })).toBe(true);

      expect(server.database.books()).toEqual([{ ...before, title: 'Wool' }]);
    });
  });

  // FastAPI takes a form at another path.
  if (app !== fastapi)
    test('a file is stored beside nested rows and empty lists', async () => {
      const values = { title: 'Silk', chapters: [{ heading: 'Moths' }, { heading: 'Looms', pages: 2 }] };
      const book = new (classes().bind(server.client()))(values);
      expect(await Object.assign(book, { cover: new File(['x'], 'x.txt') }).save()).toBe(true);
      expect(server.database.books()).toMatchObject([{ ...values, topics: [], cover: { name: 'x.txt' } }]);
    });

  test('hooks run around each write, and the edits of beforeSave are stored', async () => {
    const seen: string[] = [];
    const note = (hook: string) => () =>
      seen.push(`${hook}: ${server.database.books()[0]?.subtitle ?? 'nothing'}`);
    const hooks = {
      beforeSave: (book: { title: string; subtitle: string }) => (book.subtitle = `Of ${book.title}`),
      afterSave: note('afterSave'),
      beforeDestroy: note('beforeDestroy'),
      afterDestroy: note('afterDestroy'),
    };
    const book = new (classes(undefined, { hooks }).bind(server.client()))({ title: 'Silk' });

    await book.save();
    expect(await book.update({ title: '' })).toBe(false);
    await book.update({ title: 'Wool' });
    await book.destroy();

    expect(seen).toEqual([
      'afterSave: Of Silk',
      'afterSave: Of Wool',
      'beforeDestroy: Of Wool',
      'afterDestroy: nothing',
    ]);
  });
});
