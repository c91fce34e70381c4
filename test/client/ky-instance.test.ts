import ky from 'ky';
import { NotFoundError, ServerError, TimeoutError } from 'kyrie';
import { expect, test, vi } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { connect, hang } from './transports.js';

test('its URL, headers, query and hooks apply', async () => {
  const { url, requests } = await serve({ n: 1 });
  const own = ky.create({
    baseUrl: url,
    prefix: '/v1',
    headers: { a: 'ky', b: 'ky' },
    searchParams: { v: 2 },
    hooks: {
      beforeRequest: [async ({ request }) => request.headers.set('seen', await request.clone().text())],
      afterResponse: [async ({ response }) => new Response(`[${await response.text()}]`, response)],
    },
  });
  const { data } = await connect(undefined, { ky: own, headers: { b: 'kyrie' } }).post('/x', { body: [1] });
  expect([data, requests[0]!.line]).toEqual([[{ n: 1 }], 'POST /v1/x?v=2 [1]']);
  expect(requests[0]!.headers).toMatchObject({ a: 'ky', b: 'kyrie', seen: '[1]' });
});

test("its retry rules give way to Kyrie's", async () => {
  const { url, requests } = await serve(reply(500, { message: 'down' }));
  const shouldRetry = vi.fn(() => true);
  const own = ky.create({ throwHttpErrors: false, retry: { limit: 9, methods: ['post'], shouldRetry } });
  const api = connect(url, { ky: own, retry: 1 });
  await expect(api.post('/x')).rejects.toThrow(ServerError);
  await expect(api.put('/x', { body: new Blob(['a']) })).rejects.toThrow('500 Internal Server Error: down');
  expect(requests.map(({ line }) => line)).toEqual(['POST /x', 'PUT /x a', 'PUT /x a']);
  expect(shouldRetry).not.toHaveBeenCalled();
});

test('its limits are defaults that options override', async () => {
  const { url } = await serve(({ url }) =>
    url === '/hang' ? undefined : new Promise((resolve) => setTimeout(resolve, 10, [1, 2])),
  );
  const strict = ky.create({ timeout: 1, totalTimeout: 1, maxResponseSize: 2 });
  const lenient = { timeout: 30_000, totalTimeout: false } as const;
  await expect(connect(url, { ky: strict }).get('/hang')).rejects.toThrow(TimeoutError);
  await expect(connect(url, { ky: strict, ...lenient }).get('/x')).rejects.toThrow(
    'maxResponseSize, 2 bytes',
  );
  expect((await connect(url, { ky: strict, ...lenient, maxResponseSize: 9 }).get('/x')).data).toEqual([1, 2]);
});

test('its headers and query reach no other origin', async () => {
  const other = await serve({});
  const home = await serve(reply(302, undefined, { location: other.url }));
  const api = connect(home.url, {
    ky: ky.create({ headers: { 'x-mine': 'SECRET' }, searchParams: { k: 'SECRET' } }),
  });
  await api.get('/x');
  await api.get(other.url);
  expect(home.requests[0]).toMatchObject({ url: '/x?k=SECRET', headers: { 'x-mine': 'SECRET' } });
  expect(other.requests.map(({ url, headers }) => [url, headers['x-mine']])).toEqual([
    ['/', undefined],
    ['/', undefined],
  ]);
});

test('its fetch is used, and given the options that ky does not know', async () => {
  const { url } = await serve(hang);
  const fetch = vi.fn((_: unknown, init?: RequestInit) => Promise.resolve(Response.json(init)));
  const own = ky.create({ fetch, ...{ region: 'eu' } });
  expect((await connect(url, { ky: own }).get('/x')).data).toMatchObject({ region: 'eu' });
});

test("a hook's own failing response is an HttpError", async () => {
  const { url } = await serve({});
  const own = ky.create({
    hooks: { beforeRequest: [() => Response.json({ message: 'no' }, { status: 404 })] },
  });
  const error = await failure(connect(url, { ky: own }).get('/x'));
  expect(error).toBeInstanceOf(NotFoundError);
  expect(error).toMatchObject({ body: { message: 'no' } });
});

test('a hook may force a retry, or stop one', async () => {
  const { url } = await serve({ ready: false }, { ready: true }, reply(503));
  const own = ky.create({
    hooks: {
      afterResponse: [
        async ({ response }) => ((await response.text()).includes('false') ? ky.retry() : undefined),
      ],
      beforeRetry: [({ error }) => (error.name === 'HTTPError' ? ky.stop : undefined)],
    },
  });
  expect((await connect(url, { ky: own }).get('/x')).data).toEqual({ ready: true });
  await expect(connect(url, { ky: own }).get('/x')).rejects.toThrow(ServerError);
});

test('a forced retry that a hook stops leaves the response that it had', async () => {
  const { url } = await serve({ ready: false });
  const own = ky.create({ hooks: { afterResponse: [() => ky.retry()], beforeRetry: [() => ky.stop] } });
  expect((await connect(url, { ky: own }).get('/x')).data).toEqual({ ready: false });
});

test.each([
  ['with', { ky: ky.create() }],
  ['without', {}],
])('%s one, every attempt carries the same headers and is reported once', async (_, options) => {
  const { url, requests } = await serve(reply(503));
  const headers = { 'X-Word': 'undefined', 'X-Gone': 'a', 'X-Twice': 'a' };
  const api = connect(url, { ...options, headers, idempotencyKey: 'X-Once', retry: { interval: 0 } });
  const retried: number[] = [];
  api.on('retry', ({ attempt }) => retried.push(attempt));
  const own = { 'x-GONE': undefined, 'x-TWICE': ' b ', 'X-ONCE': 'mine' };
  await expect(api.post('/x', { headers: own })).rejects.toThrow(ServerError);
  const sent = requests.map((request) =>
    ['x-word', 'x-gone', 'x-twice', 'x-once'].map((name) => request.headers[name]),
  );
  expect(sent).toEqual(Array(3).fill(['undefined', undefined, 'b', 'mine']));
  expect(retried).toEqual([1, 2]);
});
