import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  constants,
  createSecureServer,
  type ServerHttp2Stream,
  type Http2ServerRequest,
  type Http2ServerResponse,
} from 'node:http2';
import { connect, createServer, type Socket } from 'node:net';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { DefinitionError, NetworkError, TimeoutError } from 'kyrie';
import { pool } from 'kyrie/node';
import { describe, expect, test, vi } from 'vitest';
import { failure, held, reply, serve } from '../support/server.js';
import { authority, pooled, serverIdentity, serveTls, start, watch } from './support.js';

const times = <Result>(count: number, work: () => Promise<Result>) =>
  Promise.all(Array.from({ length: count }, work));

describe('keep-alive', () => {
  test.each([
    [{}, 1],
    [{ maxRequests: 2 }, 3],
    [{ maxRequests: 1 }, 6],
    [{ idleTimeout: 0 }, 6],
  ])('six calls with %j take %i connections', async (options, expected) => {
    const { url, server } = await serve({});
    const connections = watch(server);
    const { api } = pooled(url, options);
    for (let call = 0; call < 6; call++) await api.get('/');
    expect(connections.total).toBe(expected);
  });

  test('an idle connection is closed, even where the server offers longer', async () => {
    const { url, server } = await serve({});
    server.keepAliveTimeout = 600_000;
    const connections = watch(server);
    const { api } = pooled(url, { idleTimeout: 20 });
    await api.get('/');
    await expect.poll(() => connections.open.size, { timeout: 4000 }).toBe(0);
    await api.get('/');
    expect(connections.total).toBe(2);
  });

  test('an idle pool lets the process end', async () => {
    const { url, server } = await serve('HTTP/1.1');
    server.keepAliveTimeout = 600_000;
    const h2 = await start(
      createSecureServer(serverIdentity, (_, response) => response.end('HTTP/2')),
      'https',
    );
    const script = `import { pool } from './src/node/index.ts';
      const fetch = pool({ idleTimeout: 600_000, http2: true, tls: { ca: process.env.CA } });
      for (const url of process.argv.slice(1)) console.log(await (await fetch(url)).text());`;
    const args = ['--import', 'tsx', '--input-type=module', '--eval', script, url, h2.url, h2.url];
    const env = { ...process.env, CA: authority.cert };
    const { stdout } = await promisify(execFile)(process.execPath, args, { env, timeout: 50_000 });
    expect(stdout).toBe('HTTP/1.1\nHTTP/2\nHTTP/2\n');
  });
});

describe('connections', () => {
  test.each(['keep-alive', 'close'])('is never passed by a server that answers %s', async (connection) => {
    let running = 0;
    let most = 0;
    const { url } = await serve(async () => {
      most = Math.max(most, ++running);
      await new Promise((resolve) => setTimeout(resolve, 5));
      running--;
      return reply(200, {}, { connection });
    });
    const { api } = pooled(url, { connections: 2 });
    await times(8, async () => {
      for (let call = 0; call < 3; call++) await api.get('/');
    });
    expect(most).toBe(2);
  });

  test('a call aborted in the queue rejects at once and is never sent', async () => {
    const first = held();
    const { url, lines } = await serve(first.handler, {});
    const { fetch } = pooled(url, { connections: 1 });
    const running = fetch(`${url}/first`);
    await first.arrived;
    const controller = new AbortController();
    const queued = fetch(`${url}/queued`, { signal: controller.signal });
    controller.abort('enough');
    expect(await failure(queued)).toBe('enough');
    first.release({});
    await running;
    await fetch(`${url}/last`);
    expect(lines()).toEqual(['GET /first', 'GET /last']);
  });

  test('every queued call fails while the server is down, and the pool recovers', async () => {
    const { url, server } = await serve({});
    await once(server.close(), 'close');
    const { api } = pooled(url, { connections: 2 });
    for (const error of await times(6, () => failure(api.get('/')))) {
      expect(error).toBeInstanceOf(NetworkError);
      expect(error.message).toContain('ECONNREFUSED');
    }
    const connections = watch(server);
    await once(server.listen(Number(new URL(url).port), '127.0.0.1'), 'listening');
    await times(6, () => api.get('/'));
    expect(connections.total).toBe(2);
  });
});

describe('timeouts', () => {
  test('can be turned off', async () => {
    const { url } = await serve({ id: 1 });
    const { api } = pooled(url, { readTimeout: false, connectTimeout: Infinity, idleTimeout: Infinity });
    expect((await api.get('/')).data).toEqual({ id: 1 });
  });

  test('connectTimeout and readTimeout end in a TimeoutError that names them', async () => {
    const mute = await start(createServer(), 'https');
    const { url } = await serve((request, response) => {
      if (request.url === '/body') response.write('{');
    });
    const { api } = pooled(url, { readTimeout: 50 });
    const errors = await Promise.all([
      failure(pooled(mute.url, { connectTimeout: 50 }).api.get('/')),
      failure(api.get('/headers')),
      failure(api.get('/body')),
    ]);
    expect(errors.map(({ message }) => /\w+Timeout, 50 ms/.exec(message)?.[0])).toEqual([
      'connectTimeout, 50 ms',
      'readTimeout, 50 ms',
      'readTimeout, 50 ms',
    ]);
    for (const error of errors) expect(error).toBeInstanceOf(TimeoutError);
  });

  test.each([{ connections: 0 }, { connections: 1.5 }, { idleTimeout: -1 }, { readTimeout: NaN }])(
    '%o is refused by name',
    (options) => {
      expect(() => pool(options)).toThrow(DefinitionError);
      expect(() => pool(options)).toThrow(Object.keys(options)[0]);
    },
  );
});

describe('close', () => {
  test('lets running and queued calls finish, closes the connections and refuses more', async () => {
    const first = held();
    const { url, server } = await serve(first.handler, { id: 2 });
    const connections = watch(server);
    const { api, fetch } = pooled(url, { connections: 1 }, { retry: 2 });
    const calls = [fetch(url), fetch(url)].map(async (response) => (await response).text());
    await first.arrived;
    const closed = vi.fn();
    const closing = fetch.close().then(closed);
    await expect(api.get('/')).rejects.toThrow('The pool is closed');
    expect(closed).not.toHaveBeenCalled();
    first.release({ id: 1 });
    expect(await Promise.all(calls)).toEqual(['{"id":1}', '{"id":2}']);
    await Promise.all([closing, fetch.close()]);
    await expect.poll(() => connections.open.size).toBe(0);
  });

  test('cuts off what outlasts its timeout', async () => {
    const { url } = await serve((_, response) => void response.write('start'));
    const { fetch } = pooled(url, { connections: 1 });
    const unread = await fetch(url);
    const queued = failure(fetch(url));
    await fetch.close({ timeout: 10 });
    await expect(unread.text()).rejects.toThrow('the pool was closed');
    expect((await queued).message).toBe('the pool was closed');
  });
});

describe('HTTP/2', () => {
  const serveH2 = (listener: (request: Http2ServerRequest, response: Http2ServerResponse) => void) =>
    start(createSecureServer({ ...serverIdentity, allowHTTP1: true }, listener), 'https');
  const tls = { ca: authority.cert };

  test('is used only when asked for', async () => {
    const { url } = await serveH2((request, response) => response.end(request.httpVersion));
    expect((await pooled(url, { tls }).api.get('/')).text).toBe('1.1');
    expect((await pooled(url, { tls, http2: true }).api.get('/')).text).toBe('2.0');
  });

  test('carries parallel calls on one connection, and survives the abort of one', async () => {
    const waiting = new Map<string, Http2ServerResponse>();
    const { url, connections } = await serveH2((request, response) => waiting.set(request.url, response));
    const { api } = pooled(url, { tls, http2: true });
    const controller = new AbortController();
    const aborted = failure(api.get('/aborted', { signal: controller.signal }));
    const calls = Promise.all([api.get('/a'), api.post('/b', { body: {} }), api.get('/c')]);
    await expect.poll(() => waiting.size, { timeout: 10_000 }).toBe(4);
    controller.abort('enough');
    expect(await aborted).toBe('enough');
    for (const [path, response] of waiting) response.end(path);
    expect((await calls).map(({ text }) => text)).toEqual(['/a', '/b', '/c']);
    expect(connections.total).toBe(1);
  });

  test('many small compressed answers in one packet each keep their body', async () => {
    const { url } = await serveH2((request, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(request.url)),
    );
    const { api } = pooled(url, { tls, http2: true });
    const paths = Array.from({ length: 50 }, (_, index) => `/${index}`);
    expect(await Promise.all(paths.map(async (path) => (await api.get(path)).text))).toEqual(paths);
  });

  test('takes answers with no body, with trailers, or before the upload ends, one stream at a time', async () => {
    const options = { ...serverIdentity, settings: { maxConcurrentStreams: 1 } };
    const server = createSecureServer(options, ({ url: path }, response) => {
      if (path === '/trailers') response.addTrailers({ checksum: '1' });
      response.writeHead(Number(path.slice(1)) || 200).end(path);
    });
    const { api } = pooled(
      (await start(server, 'https')).url,
      { tls, http2: true },
      { throwOn: () => false },
    );
    const body = new Blob([new Uint8Array(2 ** 22)]);
    const answers = await Promise.all([
      api.post('/413', { body }),
      api.get('/204'),
      api.head('/'),
      api.get('/trailers'),
    ]);
    expect(answers.map(({ status, text }) => `${status} ${text}`)).toEqual([
      '413 /413',
      '204 ',
      '200 ',
      '200 /trailers',
    ]);
  });

  test('falls back to HTTP/1.1 on the connection that it opened', async () => {
    const { url, connections } = await serveTls();
    const { api } = pooled(url, { tls, http2: true, connections: 1 });
    expect(await times(3, async () => (await api.get('/')).text)).toEqual(['ok', 'ok', 'ok']);
    expect(connections.total).toBe(1);
  });

  test('requests finish on a connection that the server retires, and later ones take another', async () => {
    const waiting: Http2ServerResponse[] = [];
    const { url, connections } = await serveH2(({ stream }, response) => {
      if (waiting.push(response) > 3) response.end('later');
      else if (waiting.length === 3) {
        const { session } = stream;
        session?.goaway();
        // The answer to a ping shows that the client has seen what came before it.
        session?.ping(() => waiting.forEach((each) => each.end('earlier')));
      }
    });
    const { api } = pooled(url, { tls, http2: true });
    const post = async () => (await api.post('/', { body: {} })).text;
    expect([...(await times(3, post)), await post()]).toEqual(['earlier', 'earlier', 'earlier', 'later']);
    expect(connections.total).toBe(2);
  });

  test('a write that the server refuses unread is sent again, though not for ever', async () => {
    let refusals = 1;
    const server = createSecureServer(serverIdentity).on('stream', (stream: ServerHttp2Stream) => {
      stream.on('error', () => undefined);
      if (refusals-- > 0) stream.close(constants.NGHTTP2_REFUSED_STREAM);
      else {
        stream.respond();
        stream.pipe(stream);
      }
    });
    const { api } = pooled((await start(server, 'https')).url, { tls, http2: true });
    expect((await api.post('/', { body: { id: 1 } })).data).toEqual({ id: 1 });
    refusals = Infinity;
    await expect(api.post('/')).rejects.toThrow('REFUSED_STREAM');
  });

  test('a body shorter than its length is a network error', async () => {
    const { url } = await serveH2((_, response) =>
      response.writeHead(200, { 'content-length': 9 }).end('half'),
    );
    await expect(pooled(url, { tls, http2: true }).api.get('/')).rejects.toThrow(NetworkError);
  });

  test('obeys maxRequests, idleTimeout and readTimeout', async () => {
    const { url, connections } = await serveH2((request, response) => request.url === '/' && response.end());
    const limited = pooled(url, { tls, http2: true, maxRequests: 2 }).api;
    await times(6, () => limited.get('/'));
    expect(connections.total).toBe(3);
    const { api } = pooled(url, { tls, http2: true, idleTimeout: 20, readTimeout: 20 });
    await expect(api.get('/silent')).rejects.toThrow('readTimeout, 20 ms');
    await expect.poll(() => connections.open.size, { timeout: 4000 }).toBe(0);
  });

  test('a connection that has gone deaf is replaced', async () => {
    const { host } = await serveH2((_, response) => response.end('ok'));
    const links: Socket[] = [];
    const relay = await start(
      createServer((socket) => {
        const target = connect(Number(host.split(':')[1]), '127.0.0.1').on('error', () => socket.destroy());
        links.push(socket.on('error', () => target.destroy()));
        socket.pipe(target).pipe(socket);
      }),
      'https',
    );
    const { api } = pooled(relay.url, { tls, http2: true });
    await api.get('/');
    links[0]?.unpipe();
    expect((await api.get('/', { timeout: 200, retry: { limit: 100, interval: 0 } })).text).toBe('ok');
    expect(links.length).toBeGreaterThan(1);
  });

  test('streams megabytes both ways, and follows a redirect as a plain fetch', async () => {
    const { url } = await serveH2((request, response) => {
      if (request.url === '/echo') request.pipe(response);
      else response.writeHead(307, { location: '/echo' }).end();
    });
    const text = randomBytes(2 ** 21).toString('hex');
    const response = await pooled(url, { tls, http2: true }).fetch(url, {
      method: 'PUT',
      body: new Blob([text]),
    });
    expect([response.url, (await response.text()) === text]).toEqual([`${url}/echo`, true]);
  });

  test.each(['post', 'delete'] as const)('sends the body of a %s', async (method) => {
    const { url } = await serveH2((request, response) => request.pipe(response));
    const { api } = pooled(url, { tls, http2: true });
    expect((await api[method]('/', { body: { name: 'é' } })).data).toEqual({ name: 'é' });
    expect((await api[method]('/', { body: new Blob(['file']) })).text).toBe('file');
  });

  test.each(['stream', 'session'])(
    'a body cut short by the end of its %s is a network error',
    async (part) => {
      const { url } = await serveH2(({ stream }, response) => {
        response.write('half', () => (part === 'stream' ? stream.destroy() : stream.session?.destroy()));
      });
      await expect(pooled(url, { tls, http2: true }).api.get('/')).rejects.toThrow(NetworkError);
    },
  );
});
