import * as fc from 'fast-check';
import {
  cursor,
  linkHeader,
  Model,
  nextUrl,
  offset,
  pageNumber,
  PaginationError,
  Post,
  Resource,
} from 'kyrie';
import type { Paged, Paginator, WirePage } from 'kyrie';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { paged, range, rows } from '../support/pages.js';
import { reply, type Handler } from '../support/server.js';

const linked = (ids: number[], link?: string) => reply(200, { data: rows(ids) }, link ? { link } : {});

test.each([
  '</x?a=1,2>; rel="prev", </x?p=3>; title="a;b"; rel="last next"',
  '<x?p=3>;rel=next',
  '</y>; title="a, <b>; rel=next"; rel=prev, </x?p=3> ; REL = "NEXT"',
  '</y>; rel=next-archive, </z>; rel=prev; rel=next, </x?p=3>; crossorigin; rel="next"',
])('linkHeader follows %s', async (link) => {
  const { ids, lines } = await paged(linkHeader(), linked([1], link), linked([2]));
  expect(await ids({ size: 1 })).toEqual([1, 2]);
  expect(lines()).toEqual(['GET /rows?size=1', 'GET /x?p=3']);
});

test('linkHeader finds next among any other links and parameters', async () => {
  const noise = fc.string({ unit: fc.constantFrom(...'<>,;="\\ ', 'rel', 'next'), maxLength: 12 });
  const link = (target: string, rel: string) =>
    fc.array(noise, { maxLength: 2 }).chain((titles) => {
      const params = [`rel="${rel}"`, ...titles.map((title) => `title=${JSON.stringify(title)}`)];
      return fc
        .shuffledSubarray(params, { minLength: params.length })
        .map((all) => `<${target}>; ${all.join(';')}`);
    });
  const others = fc.array(link('/wrong,;', 'prev'), { maxLength: 2 });
  const { Row, lines } = await paged(linkHeader(), ({ query }) => linked([], query.get('link') ?? undefined));
  const property = fc.property(
    others,
    link('/right?a=1,2;3', 'last next'),
    others,
    async (before, next, after) => {
      await Row.all({ link: [...before, next, ...after].join(', ') }).toArray();
      expect(lines().at(-1)).toBe('GET /right?a=1,2;3');
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 100 });
});

test('nextUrl follows a URL or a link object', async () => {
  const pages = [
    { data: rows([1]), links: { next: '?p=2' } },
    { data: [], links: { next: { href: '/r/3' } } },
  ];
  const { ids, lines } = await paged(nextUrl({ from: 'links.next' }), ...pages, {
    data: rows([2]),
    links: { next: null },
  });
  expect(await ids()).toEqual([1, 2]);
  expect(lines()).toEqual(['GET /rows', 'GET /rows?p=2', 'GET /r/3']);
});

test('cursor goes on past an empty page, keeps the parameters, and takes 0 and big cursors', async () => {
  const pages = [
    { data: rows([1]), next: 0 },
    '{"data":[],"next":9007199254740993}',
    { data: rows([2]), next: '' },
  ];
  const { ids, lines } = await paged(cursor({ param: 'after', from: 'next' }), ...pages);
  expect(await ids({ a: 1 })).toEqual([1, 2]);
  expect(lines()).toEqual(['GET /rows?a=1', 'GET /rows?a=1&after=0', 'GET /rows?a=1&after=9007199254740993']);
});

test('cursor obeys hasMore, and refuses to stop short of it', async () => {
  const stripe = cursor({ from: 'data.-1.id', hasMore: 'has_more' });
  const whole = await paged(
    stripe,
    { data: rows([1, 2]), has_more: true },
    { data: rows([3]), has_more: false },
  );
  expect([await whole.ids(), whole.lines()[1]]).toEqual([[1, 2, 3], 'GET /rows?cursor=2']);
  const broken = await paged(stripe, { data: [], has_more: true });
  await expect(broken.ids()).rejects.toThrow(/Row\.all: GET .*there are more, but gives no cursor/);
});

/** Serves 0 to 24, ten a page whatever is asked for, less the hidden ones. */
const numbered =
  (start: number, hidden: number[] = []): Handler =>
  ({ query }) => {
    const first = query.has('offset')
      ? Number(query.get('offset'))
      : (Number(query.get('page')) - start) * 10;
    const data = rows(
      range(0, 25)
        .slice(first, first + 10)
        .filter((id) => !hidden.includes(id)),
    );
    return reply(200, { data, total: 25 }, { 'x-total-pages': '3' });
  };

const counting: [string, Paginator, number, number][] = [
  ['pages to an empty one', pageNumber(), 1, 4],
  ['pages from 0 to a total', pageNumber({ start: 0, total: 'total' }), 0, 3],
  ['pages to a header', pageNumber({ totalPages: { header: 'X-Total-Pages' } }), 1, 3],
  ['offsets to an empty page', offset(), 0, 4],
  ['offsets to a total', offset({ total: (page) => (page.body as { total: number }).total }), 0, 3],
];

test.each(counting)('counts %s, though the server caps the size', async (_, paginator, start, calls) => {
  const { ids, requests } = await paged(paginator, numbered(start));
  expect(await ids({ size: 100 })).toEqual(range(0, 25));
  expect(requests).toHaveLength(calls);
});

test.each(counting)('counts %s over short pages', async (_, paginator, start) => {
  const hidden = [2, 3, 11];
  const { ids } = await paged(paginator, numbered(start, hidden));
  expect(await ids()).toEqual(range(0, 25).filter((id) => !hidden.includes(id)));
});

test.each(counting.filter(([name]) => !name.includes('empty')))(
  'counts %s over an empty page',
  async (_, paginator, start) => {
    const { ids } = await paged(paginator, numbered(start, range(10, 20)));
    expect(await ids()).toEqual([...range(0, 10), ...range(20, 25)]);
  },
);

test('a walk may start at a page that the call names', async () => {
  const { ids, lines } = await paged(pageNumber({ total: 'total' }), numbered(1));
  expect(await ids({ page: 2 })).toEqual(range(10, 25));
  expect(lines()).toEqual(['GET /rows?page=2', 'GET /rows?page=3']);
});

test('a bracketed parameter joins its object', async () => {
  const { ids, requests } = await paged(
    pageNumber({ param: 'page[number]' }),
    { data: rows([1]) },
    reply(204),
  );
  expect(await ids({ page: { size: 1, number: 4 } })).toEqual([1]);
  expect(decodeURIComponent(requests[1]!.url)).toBe('/rows?page[size]=1&page[number]=5');
});

test('a total that is no number is named', async () => {
  const { ids } = await paged(offset({ total: 'total' }), { data: rows([1]), total: 'many' });
  await expect(ids()).rejects.toThrow(PaginationError);
  await expect(ids()).rejects.toThrow('total should be a whole number, but is "many"');
});

test("a user's own paginator pages a POST, in its body", async () => {
  const since: Paginator = {
    next: ({ items }) => (items.length > 0 ? { params: { since: items.at(-1) } } : undefined),
  };
  @Resource({ id: false })
  class Log extends Model<Log> {
    @Post('/search', { paginate: since, returns: 'json' }) static search: Paged<string, { text: string }>;
  }
  const { client, lines } = await api(['a', 'b'], []);
  expect(await Log.using(client).search({ text: 't' }).toArray()).toEqual(['a', 'b']);
  expect(lines()).toEqual(['POST /search {"text":"t"}', 'POST /search {"text":"t","since":"b"}']);
});

test('offset may count from 1', async () => {
  const scim: Handler = ({ query }) => ({
    data: rows(
      range(1, 8)
        .slice(Number(query.get('at')) - 1)
        .slice(0, 3),
    ),
    total: 7,
  });
  const { ids } = await paged(offset({ param: 'at', start: 1, total: 'total' }), scim);
  expect(await ids()).toEqual(range(1, 8));
});

test.each([pageNumber({ total: 'total' }), offset({ total: 'total' }), pageNumber({ totalPages: 'pages' })])(
  'a count that only the first page gives holds for the rest: %#',
  async (paginator) => {
    const later = (ids: number[]) => ({ data: rows(ids), total: 0 });
    const { ids, requests } = await paged(
      paginator,
      { data: rows([1, 2]), total: 5, pages: 3 },
      later([3, 4]),
      later([5]),
    );
    expect([await ids(), requests.length]).toEqual([range(1, 6), 3]);
  },
);

test('a cursor may stay the same while pages are new, and an empty list may be left out', async () => {
  const pages = [
    { data: rows([1]), next: 'a' },
    { data: rows([2]), next: 'a' },
    { data: rows([3]), next: 'b' },
    { next: 'c' },
    {},
  ];
  const { ids } = await paged(
    cursor({ from: (page: WirePage<{ next?: string }>) => page.body.next }),
    ...pages,
  );
  expect(await ids()).toEqual([1, 2, 3]);
});

test('an error with status 200 does not pass for the last page', async () => {
  const { ids } = await paged(
    cursor({ from: 'next' }),
    { data: rows([1]), next: 'a' },
    { ok: false, error: 'slow down' },
  );
  await expect(ids()).rejects.toThrow(/expected a list.*slow down/);
});
