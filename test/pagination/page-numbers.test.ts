import { instanceToPlain } from 'class-transformer';
import * as fc from 'fast-check';
import {
  cursor,
  linkHeader,
  nextUrl,
  NotFoundError,
  offset,
  pageNumber,
  ParamError,
  responseOf,
} from 'kyrie';
import type { Page, Paginator } from 'kyrie';
import { expect, test } from 'vitest';
import { paged, range, rows } from '../support/pages.js';
import { reply, type Handler } from '../support/server.js';

interface Habits {
  total?: number;
  /** The default size, and the largest. */
  size?: number;
  pastEnd?: 'empty' | 'last' | number;
}

/** Takes a page, an offset or a cursor, and gives every kind of link. */
const listing =
  ({ total = 47, size: most = 10, pastEnd = 'empty' }: Habits = {}): Handler =>
  ({ query }) => {
    const size = Math.min(most, Number(query.get('limit') ?? most));
    const pages = Math.ceil(total / size);
    let first = Number(
      query.get('offset') ?? query.get('cursor') ?? (Number(query.get('page') ?? 1) - 1) * size,
    );
    if (first > 0 && first >= total && typeof pastEnd === 'number')
      return reply(pastEnd, { detail: 'Invalid page.' });
    if (first >= total && pastEnd === 'last') first = (pages - 1) * size;
    const [number, hasMore] = [first / size + 1, first + size < total];
    const to = (page: number) => `/rows?page=${page}&limit=${size}`;
    const [next, previous] = [hasMore ? to(number + 1) : null, number > 1 ? to(number - 1) : null];
    const links = Object.entries({ next, prev: previous, last: next && to(pages) }).filter(([, url]) => url);
    const data = rows(range(0, total).slice(first, first + size));
    const body = { data, total, pages, size, next, previous, cursor: hasMore ? first + size : null };
    return reply(200, body, { link: links.map(([rel, url]) => `<${url}>; rel="${rel}"`).join(', ') });
  };

const summary = ({ items, number, pageCount, next }: Page<{ id: number }>) => ({
  ids: items.map(({ id }) => id),
  number,
  pageCount,
  hasNext: next !== undefined,
});

async function summaries(pages: AsyncIterable<Page<{ id: number }>>) {
  const all = [];
  for await (const page of pages) all.push(summary(page));
  return all;
}

const pageOf47 = (number: number) => ({
  ids: range(0, 47).slice(number * 10 - 10, number * 10),
  number,
  pageCount: 5,
  hasNext: number < 5,
});

const total = 'total';
const jumping: [string, Paginator, object][] = [
  ['pages with a count', pageNumber({ totalPages: 'pages' }), {}],
  ['pages of a declared size', pageNumber({ total, size: 10 }), {}],
  ['pages that state their size', pageNumber({ total, size: 'size' }), { limit: 100 }],
  ['pages of the size asked for', pageNumber({ total }), { limit: 10 }],
  ['offsets of a declared size', offset({ total, size: 10 }), {}],
  ['offsets of the size asked for', offset({ total }), { limit: 10 }],
];
const walking: [string, Paginator, object][] = [
  ['offsets of an unknown size', offset({ total }), {}],
  ['a Link header', linkHeader(), {}],
  ['a URL', nextUrl({ total }), {}],
  ['a cursor', cursor({ from: 'cursor', total }), {}],
];

test.each(jumping)('page(n) takes one request with %s', async (_, paginator, params) => {
  const { Row, requests } = await paged(paginator, listing());
  for (const number of range(1, 6)) {
    expect(summary(await Row.all({ ...params }).page(number))).toEqual(pageOf47(number));
    expect(requests).toHaveLength(number);
  }
});

test.each(walking)('page(n) walks no further than it must with %s', async (_, paginator) => {
  const { Row, requests } = await paged(paginator, listing());
  expect(summary(await Row.all().page(3))).toEqual(pageOf47(3));
  expect(requests).toHaveLength(3);
});

test.each([...jumping, ...walking])(
  'pages are numbered and counted with %s',
  async (_, paginator, params) => {
    const { Row } = await paged(paginator, listing());
    const all = Row.all({ ...params });
    expect(await summaries(all.pages())).toEqual(range(1, 6).map(pageOf47));
    const rest = await summaries(all.pages({ from: (await all.page(2)).next }));
    expect(rest.flatMap(({ ids }) => ids)).toEqual(range(20, 47));
  },
);

test.each([...jumping, ...walking])('a page past the end is empty with %s', async (_, paginator, params) => {
  for (const pastEnd of ['empty', 'last', 404, 400] as const) {
    const { Row } = await paged(paginator, listing({ pastEnd }));
    const page = await Row.all({ ...params }).page(9);
    expect([pastEnd, summary(page)]).toEqual([pastEnd, pageOf47(9)]);
  }
});

test('whatever a page says of its place is true', async () => {
  let habits: Habits = {};
  const paginators = [pageNumber({ total }), pageNumber(), offset({ total }), offset(), nextUrl({ total })];
  const lists = await Promise.all(
    paginators.map((paginator) =>
      paged(paginator, (request, response) => listing(habits)(request, response)),
    ),
  );
  const cases = fc.record({
    list: fc.constantFrom(...lists),
    total: fc.nat(30),
    size: fc.integer({ min: 2, max: 9 }),
    number: fc.integer({ min: 1, max: 7 }),
    asks: fc.boolean(),
  });
  const property = fc.property(cases, async ({ list, total, size, number, asks }) => {
    habits = { total, size };
    const page = await list.Row.all(asks ? { limit: size } : {}).page(number);
    expect(summary(page).ids).toEqual(range(0, total).slice((number - 1) * size, number * size));
    expect([undefined, Math.ceil(total / size)]).toContain(page.pageCount);
    if (number * size < total) expect(page.next).toBeDefined();
  });
  await fc.assert(property, { seed: 13, numRuns: 120 });
});

test('an offset that a capped size put too far is not believed', async () => {
  const { Row } = await paged(offset({ total }), listing());
  for (const limit of [15, 100]) expect(summary(await Row.all({ limit }).page(2))).toEqual(pageOf47(2));
});

test('a missing list is an error on every page, and so is a number that is none', async () => {
  const { Row } = await paged(pageNumber({ total }), reply(404));
  await expect(Row.all().page(3)).rejects.toThrow(NotFoundError);
  for (const number of [0, -1, 1.5, NaN]) await expect(Row.all().page(number)).rejects.toThrow(ParamError);
  await expect(Row.all().page('2' as never)).rejects.toThrow('not "2"');
});

test('a refusal of a page that exists is an error', async () => {
  const { Row } = await paged(pageNumber({ total }), (request, response) =>
    request.query.get('page') === '3' ? reply(404) : listing()(request, response),
  );
  await expect(Row.all().page(3)).rejects.toThrow(NotFoundError);
});

test.each(jumping.slice(0, 4))(
  'a walk that starts at the last page has no next with %s',
  async (_, paginator, params) => {
    for (const pastEnd of ['empty', 404] as const) {
      const { Row } = await paged(paginator, listing({ pastEnd }));
      expect(await summaries(Row.all({ ...params, page: 5 }).pages())).toEqual([pageOf47(5)]);
    }
  },
);

test('without the size, it goes no further than an empty or missing page', async () => {
  const last = { ...pageOf47(5), pageCount: undefined, hasNext: true };
  const { Row } = await paged(pageNumber({ total }), listing());
  expect(await summaries(Row.all({ page: 5 }).pages())).toMatchObject([last, { ids: [], hasNext: false }]);
  expect(await summaries(Row.all({ page: 6 }).pages())).toMatchObject([{ ids: [], hasNext: false }]);
  const strict = await paged(pageNumber({ total }), listing({ pastEnd: 404 }));
  expect(await strict.ids({ page: 5 })).toEqual(range(40, 47));
});

test('a capped page that only looks like the last loses no record', async () => {
  const { Row, requests } = await paged(pageNumber({ total }), listing({ total: 30 }));
  const pages = await summaries(Row.all({ page: 2, limit: 20 }).pages());
  expect([pages.flatMap(({ ids }) => ids), requests.length]).toEqual([range(10, 30), 2]);
});

test.each([
  [linkHeader(), { page: 3 }],
  [nextUrl({ total }), { page: 3 }],
  [cursor({ from: 'cursor', total }), { cursor: 20 }],
])('a walk by links or cursors that starts further on claims no number: %#', async (paginator, params) => {
  const { Row } = await paged(paginator, listing());
  const pages = await summaries(Row.all(params).pages());
  expect(pages.flatMap(({ number, pageCount }) => [number, pageCount])).toEqual(Array(6).fill(undefined));
});

test("a page's JSON shows neither the response nor the body", async () => {
  const { Row } = await paged(pageNumber({ total }), listing({ total: 1 }));
  const page = await Row.all().page(1);
  const expected = { items: [{ id: 0 }], total: 1, number: 1, pageCount: 1 };
  expect([JSON.parse(JSON.stringify(page)), instanceToPlain(page)]).toEqual([expected, expected]);
  expect([{ ...page }.response.status, responseOf(page.items)?.status]).toEqual([200, 200]);
  expect(page.body).toMatchObject({ size: 10 });
});
