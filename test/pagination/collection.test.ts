import { apiKey, bearer, cursor, DecodeError, linkHeader, nextUrl, offset, pageNumber } from 'kyrie';
import { PaginationError, ParamError, responseOf, ServerError } from 'kyrie';
import { expect, test, vi } from 'vitest';
import { paged, range, rows } from '../support/pages.js';
import { failure, held, reply, serve, type Handler } from '../support/server.js';

const pageOf = (number: number) => ({ data: rows(range(number * 2 - 2, number * 2)), total: 12 });
const sixPages: Handler = ({ query }) => pageOf(Number(query.get('page')));
const numbers = pageNumber({ total: 'total' });

async function idsIn(pages: AsyncIterable<{ items: { id: number }[] }>) {
  const ids: number[] = [];
  for await (const { items } of pages) ids.push(...items.map(({ id }) => id));
  return ids;
}

test('fetches only what is read', async () => {
  const { Row, requests } = await paged(numbers, sixPages);
  const params = { kind: 'a' };
  const all = Row.all(params);
  params.kind = 'changed';
  expect([await all.toArray({ limit: 0 }), requests.length]).toEqual([[], 0]);
  expect([(await all.first())?.id, requests.length]).toEqual([0, 1]);
  expect([(await all.toArray({ limit: 4 })).length, requests.length]).toEqual([4, 3]);
  for await (const { id } of all) if (id === 1) break;
  expect(requests.map(({ query }) => query.get('kind'))).toEqual(['a', 'a', 'a', 'a']);
  await expect(all.toArray({ limit: -1 })).rejects.toThrow(ParamError);
});

test('a page has its total and response, and a token that resumes the walk', async () => {
  const { Row } = await paged(numbers, sixPages);
  const { value: page } = await Row.all().pages().next();
  expect([page?.total, page?.response.status, responseOf(page!.items)?.status]).toEqual([12, 200, 200]);
  const from = JSON.parse(JSON.stringify(page?.next)) as string;
  expect(await idsIn(Row.all().pages({ from }))).toEqual(range(2, 12));
});

test('opens tokens of format 1, which users have stored', async () => {
  const { Row, lines } = await paged(numbers, sixPages);
  const from = 'k1.eyJwYXJhbXMiOnsicGFnZSI6Nn0sInN0YXRlIjpbMTAsMiwwXX0';
  expect(await idsIn(Row.all().pages({ from }))).toEqual([10, 11]);
  expect(lines()).toEqual(['GET /rows?page=6']);
});

test.each(['', 'page-2', 'k1.!', 'k1.e30', 'k2.e30', `k1.${btoa('{"url":"file:///x"}')}`])(
  'refuses the token %j',
  async (from) => {
    const { Row, requests } = await paged(numbers, sixPages);
    await expect(Row.all().pages({ from }).next()).rejects.toThrow(PaginationError);
    expect(requests).toEqual([]);
  },
);

test('a token holds no credential, even where the link repeats one', async () => {
  const first = { data: rows([1]), next: '/rows?p=2&key=s3cret' };
  const { using, lines } = await paged(nextUrl(), first, { data: rows([2]) });
  const Row = using({ auth: apiKey({ query: 'key', value: 's3cret' }) });
  const from = (await Row.all().pages().next()).value!.next!;
  expect(Buffer.from(from.slice(3), 'base64url').toString()).toMatch(/\/rows\?p=2"/);
  expect(await idsIn(Row.all().pages({ from }))).toEqual([2]);
  expect(lines()[1]).toBe('GET /rows?p=2&key=s3cret');
});

test('a link to another origin takes no credential there', async () => {
  const other = await serve({ data: rows([2]) });
  const { using } = await paged(
    linkHeader(),
    reply(200, { data: rows([1]) }, { link: `<${other.url}/p2>; rel=next` }),
  );
  const Row = using({
    auth: [bearer('s3cret'), apiKey({ query: 'key', value: 's3cret' })],
    headers: { 'x-a': 's3cret' },
  });
  expect(await Row.all({}, { headers: { cookie: 'a=s3cret' } }).toArray()).toHaveLength(2);
  expect(JSON.stringify([other.requests[0]!.url, other.requests[0]!.headers])).not.toContain('s3cret');
});

test.each([
  ['ignores the page', pageNumber(), [{ data: rows([1, 2]) }], [1, 2]],
  [
    'ignores it and shuffles',
    offset(),
    [{ data: rows([1, 2]) }, { data: [{ id: 2, at: 1 }, { id: 1 }] }],
    [1, 2],
  ],
  [
    'repeats its cursor',
    cursor({ from: 'next' }),
    [
      { data: rows([1]), next: 'a' },
      { data: rows([2]), next: 'a' },
    ],
    [1, 2],
  ],
  [
    'links in a circle',
    nextUrl(),
    [
      { data: [], next: '/a' },
      { data: [], next: '/b' },
      { data: [], next: '/a' },
    ],
    [],
  ],
])(
  'a server that %s ends the walk before any record comes twice',
  async (_, paginator, answers, expected) => {
    const { Row } = await paged(paginator, ...answers);
    const ids: number[] = [];
    const walk = async () => {
      for await (const { id } of Row.all()) ids.push(id);
    };
    expect(await failure(walk())).toBeInstanceOf(PaginationError);
    expect(ids).toEqual(expected);
  },
);

test('a record that an insertion pushes onto the next page comes once', async () => {
  const { ids } = await paged(pageNumber(), { data: rows([1, 2]) }, { data: rows([2, 3]) }, { data: [] });
  expect(await ids()).toEqual([1, 2, 3]);
});

test('a page that is no list is an error, not the end', async () => {
  const { ids } = await paged(pageNumber(), { data: rows([1]) }, { items: rows([2]) });
  await expect(ids()).rejects.toThrow(/expected a list at "data", but found nothing/);
  await expect(ids()).rejects.toThrow(DecodeError);
});

test('prefetch loads ahead, yields in order, and stops at the total', async () => {
  const second = held();
  const { Row, requests } = await paged(numbers, (request, response) =>
    (request.query.get('page') === '2' ? second.handler : sixPages)(request, response),
  );
  const walking = idsIn(Row.all().pages({ prefetch: 3 }));
  await vi.waitFor(() => expect(requests).toHaveLength(4), { timeout: 20_000 });
  second.release(pageOf(2));
  expect(await walking).toEqual(range(0, 12));
  expect(requests).toHaveLength(6);
});

test('prefetch drops a wrong guess at an offset', async () => {
  const uneven: Handler = ({ query }) => {
    const first = Number(query.get('offset'));
    return { data: rows(range(0, 20).slice(first, first + (first === 0 ? 5 : 3))), total: 20 };
  };
  const { Row } = await paged(offset({ total: 'total' }), uneven);
  expect(await idsIn(Row.all().pages({ prefetch: 3 }))).toEqual(range(0, 20));
});

test("a prefetched page's failure waits for its turn", async () => {
  const { Row } = await paged(numbers, (request, response) =>
    request.query.get('page') === '3' ? reply(500) : sixPages(request, response),
  );
  const pages = Row.all().pages({ prefetch: 4 });
  expect([(await pages.next()).done, (await pages.next()).done]).toEqual([false, false]);
  await expect(pages.next()).rejects.toThrow(ServerError);
});

test('leaving a walk aborts the pages that were loading', async () => {
  let closed = 0;
  const hang: Handler = (_, response) => void response.on('close', () => closed++);
  const { Row, requests } = await paged(numbers, pageOf(1), hang);
  const pages = Row.all().pages({ prefetch: 2 });
  await pages.next();
  await vi.waitFor(() => expect(requests).toHaveLength(3), { timeout: 20_000 });
  await pages.return();
  await vi.waitFor(() => expect(closed).toBe(2), { timeout: 20_000 });
});

test('an abort ends the walk with its reason, within a page too', async () => {
  const { Row, requests } = await paged(numbers, sixPages);
  const [controller, reason] = [new AbortController(), new Error('enough')];
  const records = Row.all({}, { signal: controller.signal })[Symbol.asyncIterator]();
  await records.next();
  controller.abort(reason);
  await expect(records.next()).rejects.toBe(reason);
  expect(requests).toHaveLength(1);
});
