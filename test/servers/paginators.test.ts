import { Get, linkHeader, Model, nextUrl, offset, pageNumber, Read, Resource } from 'kyrie';
import type { Paged, Paginator } from 'kyrie';
import { beforeEach, describe, expect, test } from 'vitest';
import { insertEightBooks } from './suite/lists.js';
import { django, fastapi, rails, type App } from './support/apps.js';
import { useServer } from './support/use-server.js';

interface Walk {
  name: string;
  path: string;
  paginate: Paginator;
  total?: number;
}

function paginatorTests(app: App, unwrap: string | false, walks: Walk[]) {
  const server = useServer(app);
  beforeEach(() => insertEightBooks(server));

  function books({ path, paginate }: Walk) {
    @Resource({ client: server.client(), unwrap })
    class Book extends Model<Book> {
      @Read() readonly id!: number;
      @Get(path, { paginate }) static all: Paged<Book>;
    }
    return Book.all();
  }
  const idsOf = (items: readonly { id: number }[]) => items.map(({ id }) => id);

  describe.each(walks)('$name', (walk) => {
    test.each([0, 2])('gives each page once, with %i loaded ahead', async (prefetch) => {
      const pages = [];
      for await (const page of books(walk).pages({ prefetch })) pages.push(page);
      expect(pages.map(({ items }) => idsOf(items).join()).filter(Boolean)).toEqual([
        '1,2,3',
        '4,5,6',
        '7,8',
      ]);
      expect(pages[0]?.total).toBe(walk.total);
    });

    test('ends where the last page is full', async () => {
      server.database.insert({ title: 'Book 9' });
      expect(idsOf(await books(walk).toArray())).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    });

    test('reads an empty table', async () => {
      server.database.clear();
      expect(await books(walk).toArray()).toEqual([]);
    });

    test('finds page 2 by its number', async () => {
      expect(idsOf((await books(walk).page(2)).items)).toEqual([4, 5, 6]);
    });
  });
}

describe('django', () =>
  paginatorTests(django, 'results', [
    { name: 'page numbers, by link', path: '/books/', paginate: nextUrl({ total: 'count' }), total: 8 },
    {
      name: 'page numbers, to the total',
      path: '/books/',
      paginate: pageNumber({ total: 'count' }),
      total: 8,
    },
    { name: 'page numbers, to the 404', path: '/books/', paginate: pageNumber({ endStatuses: [404] }) },
    { name: 'offsets, by link', path: '/books-by-offset/', paginate: nextUrl({ total: 'count' }), total: 8 },
    {
      name: 'offsets, to the total',
      path: '/books-by-offset/',
      paginate: offset({ total: 'count' }),
      total: 8,
    },
    { name: 'cursors', path: '/books-by-cursor/', paginate: nextUrl() },
  ]));

describe('rails', () =>
  paginatorTests(rails, false, [
    { name: 'Link headers', path: '/books', paginate: linkHeader({ total: { header: 'Total' } }), total: 8 },
    {
      name: 'page numbers, to the total',
      path: '/books',
      paginate: pageNumber({ total: { header: 'Total' } }),
      total: 8,
    },
    { name: 'page numbers, to an empty page', path: '/books', paginate: pageNumber() },
  ]));

describe('fastapi', () =>
  paginatorTests(fastapi, false, [
    { name: 'offsets, to an empty page', path: '/books/', paginate: offset() },
  ]));
