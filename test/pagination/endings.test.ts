import {
  cursor,
  ForbiddenError,
  Get,
  linkHeader,
  Model,
  nextUrl,
  NotFoundError,
  offset,
  pageNumber,
} from 'kyrie';
import { PaginationError, Read, Resource, type Paged, type WirePage } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { paged, range, rows } from '../support/pages.js';
import { reply, type Handler } from '../support/server.js';

test.each(['hasMore', { header: 'X-More' }])(
  'a hasMore that the page lacks is an error: %j',
  async (hasMore) => {
    const { ids } = await paged(cursor({ from: 'next', hasMore }), {
      data: rows([1]),
      next: 'a',
      has_more: true,
    });
    await expect(ids()).rejects.toThrow(PaginationError);
    await expect(ids()).rejects.toThrow(/has a cursor, but nothing at hasMore/);
  },
);

test('an empty page that gives its own cursor back is an error, until hasMore says that it is the last', async () => {
  const pages = [
    { data: rows([1]), next: 'a' },
    { data: [], next: 'a' },
  ];
  await expect((await paged(cursor({ from: 'next' }), ...pages)).ids()).rejects.toThrow(
    'say so with hasMore',
  );
  const { ids } = await paged(cursor({ from: 'next', hasMore: (page) => page.items.length > 0 }), ...pages);
  expect(await ids()).toEqual([1]);
});

test.each([
  ['more', { data: rows([1]) }],
  ['more', { data: rows([1]), next: 'a', more: null }],
  [(page: WirePage<{ more?: true }>) => page.body.more, { data: rows([1]), next: 'a' }],
])('a last page needs no flag where it has no cursor, or a function reads it: %#', async (hasMore, page) => {
  const { ids } = await paged(cursor({ from: 'next', hasMore }), page);
  expect(await ids()).toEqual([1]);
});

test.each([pageNumber(), nextUrl(), cursor({ from: 'next' })])(
  'throwOn does not let a later page fail in silence: %#',
  async (paginator) => {
    const { using } = await paged(
      paginator,
      { data: rows([1]), next: '/a' },
      reply(403, { message: 'expired' }),
    );
    const all = using({ throwOn: () => false }).all();
    const pages = all.pages();
    const from = (await pages.next()).value?.next;
    await expect(pages.next()).rejects.toThrow(ForbiddenError);
    await expect(all.pages({ from }).next()).rejects.toThrow(/403 Forbidden: expired/);
  },
);

test('a 404 that throwOn lets through ends counted pages, but not links', async () => {
  const answers = [{ data: rows([1]), next: '/a' }, reply(404)];
  const [counted, linked] = [await paged(pageNumber(), ...answers), await paged(nextUrl(), ...answers)];
  expect(
    await counted
      .using({ throwOn: () => false })
      .all()
      .toArray(),
  ).toHaveLength(1);
  await expect(
    linked
      .using({ throwOn: () => false })
      .all()
      .toArray(),
  ).rejects.toThrow(NotFoundError);
});

test.each([pageNumber, offset])('endStatuses ends a walk after its first page only: %#', async (counting) => {
  const answers = [{ data: rows([1]) }, reply(404)];
  await expect((await paged(counting(), ...answers)).ids()).rejects.toThrow(/404.*set endStatuses/);
  const { ids } = await paged(counting({ endStatuses: [404] }), ...answers);
  expect(await ids()).toEqual([1]);
  await expect(ids()).rejects.toThrow(NotFoundError);
});

test.each([
  '</wrong>; rel=next; anchor="/other", </right>; rel=next',
  '</wrong>; anchor="#part"; rel=next, </right>; anchor=""; rel=next',
  '</right>; rel=next; anchor="/rows"',
])('a link with another anchor is skipped: %s', async (link) => {
  const { ids, lines } = await paged(linkHeader(), reply(200, { data: rows([1]) }, { link }), { data: [] });
  await ids();
  expect(lines()).toEqual(['GET /rows', 'GET /right']);
});

const twoAtATime =
  (after: string, before: string): Handler =>
  ({ query }) => {
    if (query.has(after) && query.has(before)) return reply(400);
    const end = Number(query.get(before));
    const first = query.has(before) ? Math.max(0, end - 2) : Number(query.get(after) ?? -1) + 1;
    const data = rows(range(0, 7).slice(first, query.has(before) ? end : first + 2));
    return { data, has_more: query.has(before) ? first > 0 : first + 2 < 7 };
  };

test.each([
  ['starting_after', 'ending_before', undefined],
  ['after', 'before', { param: 'before', from: 'data.0.id' }],
])('a cursor walks either way: %s and %s', async (param, before, backward) => {
  const paginator = cursor({ param, from: 'data.-1.id', hasMore: 'has_more', backward });
  const { ids } = await paged(paginator, twoAtATime(param, before));
  expect([await ids({ [before]: 5 }), await ids({ [param]: 1 })]).toEqual([[3, 4, 1, 2, 0], range(2, 7)]);
});

test('a page that leaves its list out is empty, whatever other lists it has', async () => {
  const pages = [{ next: 'a', unreachable: ['eu'] }, { next: 'b', messageCount: 0 }, { data: rows([1]) }];
  expect(await (await paged(cursor({ from: 'next' }), ...pages)).ids()).toEqual([1]);
});

test('records of two classes with one id, or with no id, are not repeats', async () => {
  @Resource({ subtype: ({ kind }) => (kind === 'card' ? Card : undefined) })
  class Payment extends Model<Payment> {
    @Read() readonly id!: number;
    @Get('/payments', { paginate: pageNumber() }) static all: Paged<Payment>;
  }
  @Resource()
  class Card extends Payment {}
  @Resource({ id: false })
  class Visit extends Model<Visit> {
    @Read() readonly kind!: string;
    @Get('/visits', { paginate: pageNumber() }) static all: Paged<Visit>;
  }
  for (const type of [Payment, Visit]) {
    const { client } = await api([{ id: 6, kind: 'card' }], [{ id: 6, kind: 'cheque' }], []);
    expect(await (type as typeof Visit).using(client).all().toArray()).toHaveLength(2);
  }
});
