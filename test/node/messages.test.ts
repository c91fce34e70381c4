import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { DecodeError, NetworkError, type ClientOptions } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { pooled, start, watch } from './support.js';

const json = '{"name":"é"}';

// Middleware may read the response, so with it the pool can't skip the stream.
const paths: [string, ClientOptions][] = [
  ['buffered', {}],
  ['streamed', { middleware: [(request, next) => next(request)] }],
];

describe.each(paths)('a %s response', (_, options) => {
  const get = async (answer: object, extra?: ClientOptions) =>
    pooled((await serve(answer)).url, {}, { ...options, ...extra }).api.get('/');
  const encoded = (coding: string, body: Uint8Array) => reply(200, body, { 'content-encoding': coding });

  test.each([
    ['gzip', gzipSync(json)],
    ['X-GZIP', gzipSync(json)],
    ['deflate', deflateSync(json)],
    ['deflate', deflateRawSync(json)],
    ['br', brotliCompressSync(json)],
    ['gzip, br', brotliCompressSync(gzipSync(json))],
    ['identity', Buffer.from(json)],
    ['utf-8', Buffer.from(json)],
  ])('is decoded from %s', async (coding, body) => {
    expect((await get(encoded(coding, body))).data).toEqual({ name: 'é' });
  });

  test.each([200, 204, 304])('may be an empty %i that claims an encoding', async (status) => {
    expect(await get(reply(status, undefined, { 'content-encoding': 'gzip' }))).toMatchObject({
      status,
      text: '',
    });
  });

  test.each([
    ['damaged', 'gzip', Buffer.from(json), 'incorrect header check'],
    ['cut short', 'gzip', gzipSync(json).subarray(0, 15), 'unexpected end'],
    ['encoded without end', 'gzip,'.repeat(6), gzipSync(json), 'more than 5 content encodings'],
  ])('that is %s fails', async (_, coding, body, why) => {
    const error = await failure(get(encoded(coding, body)));
    expect(error).toBeInstanceOf(NetworkError);
    expect(error.message).toContain(why);
  });

  test.each([undefined, 'gzip'])(
    'that never ends (encoding %s) stops at the limit and hangs up',
    async (coding) => {
      const block = coding ? gzipSync(Buffer.alloc(2 ** 20)) : Buffer.alloc(2 ** 16);
      let hungUp: Promise<unknown> | undefined;
      const { url } = await serve((_, response) => {
        hungUp = once(response, 'close');
        const pump = () => {
          while (response.write(block));
        };
        response.writeHead(200, coding ? { 'content-encoding': coding } : {}).on('drain', pump);
        pump();
      });
      const error = await failure(pooled(url, {}, { ...options, maxResponseSize: 200_000 }).api.get('/'));
      expect(error).toBeInstanceOf(DecodeError);
      expect(error.message).toContain('maxResponseSize');
      await hungUp;
    },
  );

  test.each([undefined, 'gzip'])('of megabytes (encoding %s) arrives whole', async (coding) => {
    const text = randomBytes(2 ** 20).toString('hex');
    const body = coding ? encoded(coding, gzipSync(text, { level: 1 })) : reply(200, text);
    const { url } = await serve(body);
    const { data } = await pooled(url, {}, options).api.get('/', { returns: 'text' });
    expect(data === text).toBe(true);
  });

  test('whose connection dies in the body is retried', async () => {
    const { url } = await serve((_, response) => void response.write('{"na', () => response.destroy()), json);
    const { api } = pooled(url, {}, { ...options, retry: { interval: 0 } });
    expect((await api.get('/')).data).toEqual({ name: 'é' });
  });

  test('keeps repeated headers, an odd status and its text, after an early hint', async () => {
    const head =
      'HTTP/1.1 999 Refusé ✗\r\nset-cookie: a=1\r\nset-cookie: b=2\r\nx-name: é\r\ncontent-length: 2';
    const raw = `HTTP/1.1 103 Early Hints\r\nlink: </a>\r\n\r\n${head}\r\n\r\nno`;
    const { url } = await start(createServer((socket) => socket.once('data', () => socket.end(raw))));
    const { status, headers, text } = await pooled(url, {}, { ...options, throwOn: () => false }).api.get(
      '/',
    );
    expect([status, headers.getSetCookie(), headers.get('link'), text]).toEqual([
      999,
      ['a=1', 'b=2'],
      null,
      'no',
    ]);
    await expect(pooled(url, {}, options).api.get('/')).rejects.toThrow('999 Refusé ✗: no');
    expect(headers.get('x-name')).toBe(Buffer.from('é').toString('latin1'));
  });

  test('to HEAD has a length and no body', async () => {
    const { url } = await serve(
      reply(200, undefined, { 'content-length': '12', 'content-encoding': 'gzip' }),
    );
    const { headers, text } = await pooled(url, {}, options).api.head('/');
    expect([headers.get('content-length'), text]).toEqual(['12', '']);
  });
});

describe('a download', () => {
  test.each([undefined, 'gzip'])('that is cancelled (encoding %s) frees its connection', async (coding) => {
    const { url, server } = await serve((_, response) => {
      response.writeHead(200, coding ? { 'content-encoding': coding } : {});
      response.write(coding ? gzipSync('start') : 'start');
    });
    const connections = watch(server);
    const { data } = await pooled(url).api.get('/', { returns: 'stream' });
    const [socket] = connections.open;
    const reader = data.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe('start');
    await reader.cancel();
    await expect.poll(() => socket?.destroyed).toBe(true);
  });

  test.each([{}, { 'content-length': 200_000 }])(
    'that is read after the server has hung up is whole (%j)',
    async (headers) => {
      const lines = Object.entries(headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
      const raw = `HTTP/1.1 200 OK\r\nconnection: close\r\n${lines.join('')}\r\n${'x'.repeat(200_000)}`;
      const { url } = await start(createServer((socket) => socket.once('data', () => socket.end(raw))));
      const response = await pooled(url).fetch(url);
      await new Promise((resolve) => setTimeout(resolve, 30));
      expect((await response.text()).length).toBe(200_000);
    },
  );

  test('that is aborted fails with the reason', async () => {
    const { url } = await serve((_, response) => void response.write('start'));
    const controller = new AbortController();
    const response = await pooled(url).fetch(url, { signal: controller.signal });
    const reason = new Error('enough');
    controller.abort(reason);
    expect(await failure(response.text())).toBe(reason);
  });
});

describe('as a plain fetch', () => {
  test.each([
    ['a=1', 'a=1'],
    [new URLSearchParams({ a: 'é' }), 'a=%C3%A9'],
    [new TextEncoder().encode('bytes'), 'bytes'],
    [new Blob(['blob']), 'blob'],
  ])('it sends %o with its length', async (body, text) => {
    const { url, requests } = await serve({});
    await pooled(url).fetch(`${url}/a?b=1#c`, { method: 'POST', body });
    expect(requests[0]).toMatchObject({
      url: '/a?b=1',
      text,
      headers: { 'content-length': `${text.length}` },
    });
  });

  test('it streams a form, and the body of a request', async () => {
    const { url, requests } = await serve({});
    const { fetch } = pooled(url);
    const body = new FormData();
    body.set('name', 'silk');
    await fetch(url, { method: 'POST', body });
    await fetch(new Request(url, { method: 'PUT', body: 'text' }));
    expect(requests[0]?.text).toContain(requests[0]?.headers['content-type']?.split('boundary=')[1]);
    expect(requests[1]?.line).toBe('PUT / text');
  });

  test("it adds fetch's headers, and asks for a range uncompressed", async () => {
    const { url, requests } = await serve({});
    const { fetch } = pooled(url);
    await fetch(url);
    await fetch(url, { headers: { range: 'bytes=0-1', 'user-agent': 'shop' } });
    expect(
      requests.map(({ headers }) => [headers.accept, headers['user-agent'], headers['accept-encoding']]),
    ).toEqual([
      ['*/*', 'node', 'gzip, deflate, br'],
      ['*/*', 'shop', 'identity'],
    ]);
  });

  test('it obeys the redirect mode, and keeps credentials from another origin', async () => {
    const other = await serve({ id: 1 });
    const { url } = await serve(reply(302, 'moved', { location: `${other.url}/new` }));
    const { fetch } = pooled(url);
    const response = await fetch(url, { headers: { authorization: 'Bearer token' } });
    expect([response.url, response.redirected, await response.json()]).toEqual([
      `${other.url}/new`,
      true,
      { id: 1 },
    ]);
    expect(other.requests[0]?.headers.authorization).toBeUndefined();
    expect(await fetch(url, { redirect: 'manual' })).toMatchObject({ status: 302, redirected: false });
    await expect(fetch(url, { redirect: 'error' })).rejects.toThrow('unexpected redirect');
  });

  test('it follows a redirect back to the same URL, and sends a body again', async () => {
    const to = (status: number, location: string) => reply(status, undefined, { location });
    const { url, lines } = await serve(to(307, '/x'), to(303, '/x'), { id: 1 });
    const response = await pooled(url).fetch(`${url}/old`, { method: 'POST', body: 'a' });
    expect([await response.json(), lines()]).toEqual([{ id: 1 }, ['POST /old a', 'POST /x a', 'GET /x']]);
  });

  test('it gives up on a circle of redirects', async () => {
    const { url, requests } = await serve(reply(302, undefined, { location: '/' }));
    await expect(pooled(url).fetch(url)).rejects.toThrow(/redirect/i);
    expect(requests.length).toBeLessThanOrEqual(21);
  });
});
