import {
  awaitable,
  bearer,
  cursor,
  Get,
  Model,
  nextUrl,
  pageNumber,
  PaginationError,
  Post,
  Read,
} from 'kyrie';
import {
  Resource,
  ServerError,
  type AwaitablePaged,
  type EndpointOptions,
  type Paged,
  type Paginator,
} from 'kyrie';
import { expect, test, vi } from 'vitest';
import { api } from '../support/fabric.js';
import { paged, rows } from '../support/pages.js';
import { reply, serve } from '../support/server.js';

const contentOf = (token = '') => Buffer.from(token.slice(3), 'base64url').toString();

async function searchWith(
  paginate: Paginator,
  options: EndpointOptions,
  params: object,
  next: unknown = 'a',
) {
  const { client, lines, requests } = await api({ data: rows([1]), next }, { data: [] });
  @Resource({ client, keys: 'snake_case', unwrap: 'data' })
  class Hit extends Model<Hit> {
    @Read() readonly id!: number;
    @Post('/hits', { ...options, params: {}, paginate }) static search: Paged<Hit, object>;
  }
  await Hit.search(params).toArray();
  return { line: lines()[1], headers: requests[1]?.headers };
}

const token = { param: 'page_token', from: 'next' };
const asBody = { paramOptions: { input: { in: 'body' } } } as const;

test.each<[Paginator, EndpointOptions, object, string]>([
  [cursor(token), {}, { q: 1 }, 'POST /hits {"q":1,"page_token":"a"}'],
  [cursor(token), { query: ['pageToken'] }, { q: 1 }, 'POST /hits?page_token=a {"q":1}'],
  [
    cursor(token),
    { paramOptions: { at: { key: 'page_token', in: 'query' } } },
    {},
    'POST /hits?page_token=a',
  ],
  [cursor({ ...token, in: 'query' }), {}, { q: 1 }, 'POST /hits?page_token=a {"q":1}'],
  [cursor({ ...token, in: 'body' }), { query: ['pageToken'] }, {}, 'POST /hits {"page_token":"a"}'],
  [cursor(token), asBody, { input: { q: 1 } }, 'POST /hits {"q":1,"page_token":"a"}'],
  [cursor(token), asBody, { input: 'text' }, 'POST /hits?page_token=a text'],
  [cursor({ param: 'at[key]', from: 'next' }), {}, { at: { n: 1 } }, 'POST /hits {"at":{"n":1,"key":"a"}}'],
  [nextUrl(), {}, { q: 1 }, 'POST /a {"q":1}'],
  [nextUrl({ method: 'GET' }), {}, { q: 1 }, 'GET /a'],
])(
  "a POST's second page is asked for where the API wants it: %#",
  async (paginator, options, params, line) => {
    expect((await searchWith(paginator, options, params)).line).toBe(line);
  },
);

test('a cursor may be an object, or go in a header', async () => {
  expect((await searchWith(cursor(token), {}, {}, { id: 1 })).line).toBe(
    'POST /hits {"page_token":{"id":1}}',
  );
  const { headers } = await searchWith(cursor({ param: 'X-Next', from: 'next', in: 'header' }), {}, {});
  expect(headers?.['x-next']).toBe('a');
  const inText = searchWith(cursor({ ...token, in: 'body' }), asBody, { input: 'text' });
  await expect(inText).rejects.toThrow(PaginationError);
});

test("a key in the base URL's query is in no token, and is sent once", async () => {
  const { using, url, lines } = await paged(nextUrl(), ({ query }) =>
    query.has('p') ? { data: rows([2]) } : { data: rows([1]), next: '/rows?key=s3cret&p=2' },
  );
  const all = using({ baseUrl: `${url}?key=s3cret` }).all();
  const from = (await all.page(1)).next;
  expect(contentOf(from)).not.toContain('s3cret');
  await all.pages({ from }).next();
  // Earlier releases wrote the key into the token.
  await all.pages({ from: `k1.${btoa(JSON.stringify({ url: `${url}/rows?key=s3cret&p=2` }))}` }).next();
  expect(lines().map((line) => line.match(/s3cret/g)?.length)).toEqual([1, 1, 1]);
});

test("a secret among the call's parameters is in no token, and goes back to the API only", async () => {
  const stranger = await serve({ data: [] });
  const next = '/rows?access_token=s3%2Bcret&page_token=abc&kind=a';
  const { Row, url, lines } = await paged(nextUrl(), { data: rows([1]), next }, { data: rows([2]) });
  const all = Row.all({ access_token: 's3+cret', kind: 'a' });
  const from = (await all.page(1)).next;
  expect(contentOf(from)).not.toContain('cret&');
  await all.pages({ from }).next();
  expect(lines()[1]).toBe(`GET ${next}`);
  await expect(Row.all().pages({ from }).next()).rejects.toThrow(/leaves out the secret "access_token"/);
  const edited = `k1.${btoa(contentOf(from).replace(url, stranger.url))}`;
  await expect(all.pages({ from: edited }).next()).rejects.toThrow(PaginationError);
  expect(stranger.requests).toEqual([]);
});

test('trust that a redirect lost stays lost, in later pages and in tokens', async () => {
  let origin = '';
  const stranger = await serve(() => ({ data: rows([1]), next: `${origin}/admin` }));
  const hopeful: Paginator = {
    next(page) {
      const request = nextUrl().next(page);
      return request && { ...request, anonymous: false };
    },
  };
  const { using, url, requests } = await paged(hopeful, ({ url }) => {
    if (url === '/rows') return reply(302, undefined, { location: stranger.url });
    return url === '/admin' ? { data: rows([2]), next: '/admin/2' } : { data: rows([3]) };
  });
  origin = url;
  const all = using({ auth: bearer('s3cret') }).all();
  await all.toArray();
  await all.pages({ from: (await all.page(1)).next }).next();
  expect(requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([
    ['/rows', 'Bearer s3cret'],
    ['/admin', undefined],
    ['/admin/2', undefined],
    ['/rows', 'Bearer s3cret'],
    ['/admin', undefined],
  ]);
});

async function inbox(...answers: Parameters<typeof api>) {
  const server = await api(...answers);
  @Resource({ client: server.client })
  class Message extends Model<Message> {
    @Read() readonly id!: number;
    @Get('/messages', {
      returns: 'json',
      paginate: awaitable(pageNumber({ total: 'total' }), { unwrap: 'messages', returns: () => Message }),
    })
    static list: AwaitablePaged<{ messages: object[]; total: number }, Message>;
  }
  return { ...server, Message };
}

const twoPages = ({ query }: { query: URLSearchParams }) => ({
  messages: rows([Number(query.get('page') ?? 1)]),
  total: 2,
});

test('an awaitable list is still a promise of one response, sent unasked', async () => {
  const { Message, lines } = await inbox(twoPages);
  const call = Message.list();
  await vi.waitFor(() => expect(lines()).toEqual(['GET /messages']), { timeout: 20_000 });
  const first = { messages: [{ id: 1 }], total: 2 };
  expect(call).toBeInstanceOf(Promise);
  expect(await Promise.all([call, call.finally(() => 0), call.then(({ total }) => total)])).toEqual([
    first,
    first,
    2,
  ]);
  expect(lines()).toHaveLength(1);
});

test('an awaitable list is walked with no request to spare, and can be awaited afterwards', async () => {
  const { Message, lines } = await inbox(twoPages);
  const [call, found] = [Message.list(), [] as unknown[]];
  for await (const message of call) found.push(message instanceof Message && message.id);
  expect([found, lines()]).toEqual([
    [1, 2],
    ['GET /messages?page=1', 'GET /messages?page=2'],
  ]);
  expect([(await call).total, (await Message.list().page(2)).items[0]?.id]).toEqual([2, 2]);
});

test('an awaitable list fails once, where it is read', async () => {
  const { Message } = await inbox(reply(500));
  await expect(Message.list().toArray()).rejects.toThrow(ServerError);
  expect(await Message.list().catch((error: unknown) => error)).toBeInstanceOf(ServerError);
});
