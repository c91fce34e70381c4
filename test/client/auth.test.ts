import { createHmac } from 'node:crypto';
import { Readable } from 'node:stream';
import ky from 'ky';
import {
  apiKey,
  basic,
  bearer,
  DefinitionError,
  hmac,
  ParamError,
  UnauthorizedError,
  type Client,
  type Middleware,
} from 'kyrie';
import { describe, expect, test, vi } from 'vitest';
import { failure, held, reply, serve, type Handler } from '../support/server.js';
import { connect, overEachTransport, reset } from './transports.js';

const accepting =
  (token: string): Handler =>
  ({ headers }) =>
    headers.authorization === `Bearer ${token}` ? {} : reply(401);

async function sentWith(auth: Middleware | Middleware[], path = '/x', headers = {}) {
  const { url, requests } = await serve({});
  await connect(url, { auth }).post(path, { body: [1], headers });
  expect(requests[0]!.text).toBe('[1]');
  return requests[0]!;
}

overEachTransport('bearer', (connect) => {
  test('fifty calls that meet 401 together share one refresh, and each is repeated once', async () => {
    const { url, requests } = await serve(accepting('new'));
    const refresh = vi.fn(() => Promise.resolve('new'));
    const api = connect(url, { auth: bearer('old', { refresh }) });
    await Promise.all(Array.from({ length: 50 }, (_, n) => api.post('/x', { body: n })));
    expect(refresh).toHaveBeenCalledOnce();
    expect(requests).toHaveLength(100);
    await api.get('/x');
    expect(requests).toHaveLength(101);
  });

  test('multipart is sent again with the same bytes and boundary', async () => {
    const { url, requests } = await serve(accepting('new'));
    const body = new FormData();
    body.set('file', new Blob(['abc']), 'a.txt');
    await connect(url, { auth: bearer('old', { refresh: () => 'new' }) }).post('/x', { body });
    const [first, second] = requests;
    expect(second!.bytes).toEqual(first!.bytes);
    expect(second!.text).toContain(`abc\r\n--${second!.headers['content-type']!.split('boundary=')[1]!}--`);
  });

  test('a stream is not sent again, but the next call has the new token', async () => {
    const { url, requests } = await serve(accepting('new'));
    const api = connect(url, { auth: bearer('old', { refresh: () => 'new' }) });
    await expect(api.post('/x', { body: Readable.from(['a']) })).rejects.toThrow(UnauthorizedError);
    await api.get('/x');
    expect(requests).toHaveLength(2);
  });
});

describe('bearer', () => {
  test('a function is asked at each attempt', async () => {
    const { url, requests } = await serve(reply(503), {});
    let count = 0;
    await connect(url, { auth: bearer(() => Promise.resolve(`t${++count}`)) }).get('/x');
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer t1', 'Bearer t2']);
  });

  test('a 401 that arrives after the refresh needs no other', async () => {
    const slow = held();
    const { url } = await serve(slow.handler, accepting('new'));
    let token = 'old';
    const refresh = vi.fn(() => void (token = 'new'));
    const api = connect(url, { auth: bearer(() => token, { refresh }) });
    const late = api.get('/late');
    await slow.arrived;
    await api.get('/x');
    slow.release(reply(401));
    expect((await late).status).toBe(200);
    expect(refresh).toHaveBeenCalledOnce();
  });

  test('a second 401 is thrown', async () => {
    const { url, requests } = await serve(reply(401));
    await expect(connect(url, { auth: bearer('old', { refresh: () => 'new' }) }).get('/x')).rejects.toThrow(
      UnauthorizedError,
    );
    expect(requests).toHaveLength(2);
  });

  test.each<[string, (url: string) => Promise<unknown>, Handler | object]>([
    ['fetch', (url) => fetch(url), reset],
    ['ky', (url) => ky.post(url), reply(503)],
    ['another client', (url) => connect(url).post('/'), reply(503)],
  ])(
    'a refresh that fails in %s rejects with its own error, and the next call tries anew',
    async (_, post, answer) => {
      const issuer = await serve(answer);
      const { url, requests } = await serve(reply(401));
      const thrown: unknown[] = [];
      const refresh = async () => {
        thrown.push(await failure(post(issuer.url)));
        throw thrown.at(-1);
      };
      const api = connect(url, { auth: bearer('old', { refresh }) });
      expect(await failure(api.get('/x'))).toBe(thrown[0]);
      expect(await failure(api.get('/x'))).toBe(thrown[1]);
      expect(requests).toHaveLength(2);
    },
  );

  test('a refresh may use its own client, past a full queue and without a refresh of its own', async () => {
    const { url, lines } = await serve(reply(401), reply(401));
    const refresh = () => api.post('/token');
    const api: Client = connect(url, { concurrency: 1, auth: bearer('old', { refresh }) });
    expect((await failure(api.get('/x'))).message).toContain(`POST ${url}/token → 401`);
    expect(lines()).toEqual(['GET /x', 'POST /token']);
  });

  test.each([
    ['', 'The bearer token is missing'],
    [undefined, 'The bearer token is missing'],
    ['secret\n', 'The value of the header authorization holds a line break'],
  ])('the token %j sends nothing', async (token, message) => {
    const { url, requests } = await serve({});
    await expect(connect(url, { auth: bearer(token!) }).get('/x')).rejects.toThrow(new ParamError(message));
    expect(requests).toEqual([]);
  });

  test("a call's own Authorization wins, and undefined removes it", async () => {
    const auth = [bearer('service'), apiKey({ header: 'X-Key', value: 'key' })];
    expect((await sentWith(auth, '/x', { Authorization: 'Bearer user' })).headers).toMatchObject({
      authorization: 'Bearer user',
      'x-key': 'key',
    });
    expect((await sentWith(auth, '/x', { authorization: undefined })).headers).not.toHaveProperty(
      'authorization',
    );
  });
});

describe('basic', () => {
  test('is UTF-8, as in RFC 7617', async () => {
    expect((await sentWith(basic('test', '123£'))).headers.authorization).toBe('Basic dGVzdDoxMjPCow==');
  });

  test('refuses a colon in the name', async () => {
    await expect(sentWith(basic('a:b', 'c'))).rejects.toThrow("can't hold a colon");
  });

  test('user info in a URL is sent as Basic, to its own origin only', async () => {
    const [home, other] = await Promise.all([serve({}), serve({})]);
    const api = connect(home.url.replace('//', '//ann:p%40ss@'));
    const response = await api.get('/x?role=ann');
    await api.get(other.url);
    await api.get(other.url.replace('//', '//bob:word@'));
    expect([...home.requests, ...other.requests].map(({ headers }) => headers.authorization)).toEqual([
      `Basic ${btoa('ann:p@ss')}`,
      undefined,
      `Basic ${btoa('bob:word')}`,
    ]);
    expect(response.url).toBe(`${home.url}/x?role=ann`);
  });
});

describe('apiKey', () => {
  test('goes in a header, the query or a cookie', async () => {
    expect((await sentWith(apiKey({ header: 'X-Key', value: 'k' }))).headers['x-key']).toBe('k');
    expect((await sentWith(apiKey({ query: 'key', value: 'a&b' }), '/x?q=a+b&key=old')).url).toBe(
      '/x?q=a+b&key=a%26b',
    );
    const { headers } = await sentWith(apiKey({ cookie: 'sid', value: 'a;b' }), '/x', {
      cookie: 'sid=old; x=1',
    });
    expect(headers.cookie).toBe('x=1; sid=a%3Bb');
  });

  test("stays out of the response's URL", async () => {
    const { url } = await serve(reply(302, undefined, { location: '/y?key=abc&name=abc&ids=' }), {});
    const response = await connect(url, { auth: apiKey({ query: 'key', value: 'abc' }) }).get('/x');
    expect(response.url).toBe(`${url}/y?name=abc&ids=`);
  });

  test('takes one place', () => {
    // @ts-expect-error -- two places
    expect(() => apiKey({ header: 'a', query: 'b', value: 'k' })).toThrow(DefinitionError);
  });
});

describe('hmac', () => {
  test("gives Mekari's published signature", async () => {
    const { headers } = await sentWith(
      hmac({ keyId: 'ID', secret: 'YOUR_MEKARI_API_CLIENT_SECRET' }),
      '/v2/klikpajak/v1/efaktur/out?auto_approval=false',
      { Date: 'Wed, 10 Nov 2021 07:24:29 GMT' },
    );
    expect(headers.authorization).toBe(
      'hmac username="ID", algorithm="hmac-sha256", headers="date request-line", signature="6+Ah/UTmbqd+DDqlh6zYZ0HuCwVhtElYDOoucRPCaFg="',
    );
  });
});

overEachTransport('hmac', (connect) => {
  test('signs each attempt and redirect anew, over the URL as sent', async () => {
    const { url, requests } = await serve(reply(503), reply(307, undefined, { location: "/y z?it's" }), {});
    const secrets = ['one', 'two', 'three'];
    const asked = [...secrets];
    const auth = [apiKey({ query: 'key', value: 'k' }), hmac({ keyId: 'ID', secret: () => asked.shift()! })];
    await connect(url, { auth }).get('/é', { query: { q: "a b'" } });
    const expected = requests.map(({ url, headers }, n) =>
      createHmac('sha256', secrets[n]!)
        .update(`date: ${headers.date!}\nGET ${url} HTTP/1.1`)
        .digest('base64'),
    );
    expect(requests.map(({ headers }) => /signature="(.*)"/.exec(headers.authorization!)![1])).toEqual(
      expected,
    );
    expect(expected).toHaveLength(3);
  });
});
