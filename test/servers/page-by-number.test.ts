import { Crud, linkHeader, offset, pageNumber, Read, Resource, type Paginator } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { insertEightBooks } from './suite/lists.js';
import { django, rails, type App } from './support/apps.js';
import { useServer } from './support/use-server.js';

const total = { header: 'Total' };
const lists: [App, string | false, [path: string, Paginator][]][] = [
  [
    django,
    'results',
    [
      ['/books/', pageNumber({ total: 'count', size: 3 })],
      ['/books-by-offset/', offset({ total: 'count', size: 3 })],
    ],
  ],
  [
    rails,
    false,
    [
      ['/books', pageNumber({ total, size: 3 })],
      ['/books', linkHeader({ total })],
    ],
  ],
];

for (const [app, unwrap, paginators] of lists) {
  describe(app.name, () => {
    const server = useServer(app);

    test.each(paginators)('%s knows its last page, and is empty past it: %#', async (path, paginate) => {
      insertEightBooks(server);
      @Resource({ client: server.client() })
      class Book extends Crud<Book>(path, { paginate, unwrap }) {
        @Read() readonly id!: number;
      }
      const end = { pageCount: 3, total: 8, next: undefined };
      expect(await Book.all().page(3)).toMatchObject({ ...end, number: 3, items: [{ id: 7 }, { id: 8 }] });
      expect(await Book.all().page(9)).toMatchObject({ ...end, number: 9, items: [] });
    });
  });
}
