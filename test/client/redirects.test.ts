import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { apiKey, bearer, hmac, NetworkError, type ClientOptions, type Middleware } from 'kyrie';
import { expect, test } from 'vitest';
import { failure, listen, reply, serve, type Handler } from '../support/server.js';
import { connect, connectPooled, overEachTransport } from './transports.js';

const to = (location: string, status = 302) => reply(status, 'moved', { location });

const rebuilding: Middleware = (request, next) =>
  next(new Request(request.url, { headers: request.headers }));

const ownAuth: Middleware = (request, next) =>
  next(new Request(`${request.url}?ticket=SECRET`, { headers: { 'x-ticket': 'SECRET' } }));

overEachTransport('redirects', (connect) => {
  test.each([
    [301, 'post', 'GET /y'],
    [302, 'post', 'GET /y'],
    [302, 'put', 'PUT /y [1]'],
    [303, 'put', 'GET /y'],
    [307, 'post', 'POST /y [1]'],
    [308, 'patch', 'PATCH /y [1]'],
  ] as const)('%i after %s leads to %s', async (status, method, line) => {
    const { url, requests } = await serve(to('y', status), {});
    const response = await connect(url, { auth: bearer('t') })[method]('/x', { body: [1] });
    const { headers } = requests[1]!;
    expect([requests[1]!.line, response.url, headers.authorization]).toEqual([line, `${url}/y`, 'Bearer t']);
    expect('content-type' in headers).toBe(!line.startsWith('GET'));
  });

  test('a Location in UTF-8 is followed as such', async () => {
    const { url, lines } = await serve(
      reply(302, undefined, { location: Buffer.from('/crêpe').toString('latin1') }),
      {},
    );
    await connect(url).get('/x');
    expect(decodeURI(lines()[1]!)).toBe('GET /crêpe');
  });

  test.each([
    ['/x', 'more than 20 redirects', 21],
    ['file:///x', 'no HTTP URL', 1],
  ])('a redirect to %s fails without a retry', async (location, message, count) => {
    const { url, requests } = await serve(to(location));
    await expect(connect(url).get('/x')).rejects.toThrow(message);
    expect(requests).toHaveLength(count);
  });

  test('one without a Location is an HttpError', async () => {
    const { url } = await serve(reply(302));
    expect(await failure(connect(url).get('/x'))).toMatchObject({ name: 'HttpError', status: 302 });
  });

  test('a stream is not sent twice', async () => {
    const { url, requests } = await serve(to('/y', 307));
    const error = await failure(connect(url).post('/x', { body: Readable.from(['a']) }));
    expect(error).toBeInstanceOf(NetworkError);
    expect([error.message.includes('redirect'), requests.length]).toEqual([true, 1]);
  });

  test.each<[string, ClientOptions]>([
    ['bearer', { auth: bearer('SECRET') }],
    ['a key in a header', { auth: apiKey({ header: 'X-Mine', value: 'SECRET' }) }],
    ['a key in the query', { auth: apiKey({ query: 'k', value: 'SECRET+/' }) }],
    ['a key in a cookie', { auth: apiKey({ cookie: 'k', value: 'SECRET' }) }],
    ['a signature', { auth: hmac({ keyId: 'SECRET', secret: 's' }) }],
    ["a user's own auth", { auth: ownAuth }],
    ['a default header', { headers: { 'X-Mine': 'SECRET', cookie: 'a=SECRET' } }],
    ['a header through middleware', { headers: { 'X-Mine': 'SECRET' }, middleware: [rebuilding] }],
  ])('%s reaches no other origin, nor comes back from one', async (_, options) => {
    const away: Handler = (request) => to(other.url + request.url);
    const home = await serve(away, {});
    const other = await serve(to(`${home.url}/back`));
    await connect(home.url, options).get('/x');
    const holdsSecret = [...home.requests, ...other.requests].map(({ url, headers }) =>
      JSON.stringify([url, headers]).includes('SECRET'),
    );
    expect(holdsSecret).toEqual([true, false, false]);
  });

  test('credentials and default headers go to trusted origins only', async () => {
    const other = await serve({});
    const home = await serve(to(other.url));
    const api = connect(home.url, { auth: bearer('t'), headers: { 'x-team': 'a' } });
    await api.get(other.url, { headers: { 'x-call': 'b' } });
    await api.extend({ trustedOrigins: [`${other.url}/`] }).get('/x');
    expect(
      other.requests.map(({ headers }) => [headers.authorization, headers['x-team'], headers['x-call']]),
    ).toEqual([
      [undefined, undefined, 'b'],
      ['Bearer t', 'a', undefined],
    ]);
  });

  test("a call's own headers follow a redirect within an untrusted origin, and no further", async () => {
    const home = await serve({});
    const other = await serve(to('/y'), to(home.url));
    await connect(home.url, { auth: bearer('t') }).get(other.url, { headers: { authorization: 'mine' } });
    expect([...other.requests, ...home.requests].map(({ headers }) => headers.authorization)).toEqual([
      'mine',
      'mine',
      undefined,
    ]);
  });

  test("without a base URL, only the call's own origin is trusted", async () => {
    const other = await serve({});
    const home = await serve(to(other.url));
    await connect(undefined, { auth: bearer('t') }).get(home.url);
    expect([home, other].map(({ requests }) => requests[0]!.headers.authorization)).toEqual([
      'Bearer t',
      undefined,
    ]);
  });
});

test('a large upload follows a redirect through the pool, and none through fetch', async () => {
  const body = new Blob([new Uint8Array(16 * 2 ** 20 + 1)]);
  const server = createServer((request, response) => {
    let size = 0;
    request.on('data', (chunk: Buffer) => (size += chunk.length));
    request.on('end', () =>
      response.writeHead(request.url === '/x' ? 307 : 200, { location: '/y' }).end(`${size}`),
    );
  });
  const url = `http://127.0.0.1:${await listen(server)}`;
  expect((await connectPooled(url).post('/x', { body })).text).toBe(`${body.size}`);
  await expect(connect(url).post('/x', { body })).rejects.toThrow('unexpected redirect');
});

test.each([[[]], [[(request, next) => next(request)]]] satisfies [Middleware[]][])(
  'a stream through the pool is followed by a GET after a 303, with middleware %o',
  async (middleware) => {
    const { url, lines } = await serve(to('/y', 303), {});
    await connectPooled(url, { middleware }).post('/x', { body: Readable.from(['a']) });
    expect(lines()).toEqual(['POST /x a', 'GET /y']);
  },
);
