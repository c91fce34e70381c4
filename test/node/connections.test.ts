import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createSecureServer, type Http2ServerRequest, type Http2ServerResponse } from 'node:http2';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { DefinitionError, NetworkError, TimeoutError } from 'kyrie';
import { pool } from 'kyrie/node';
import { describe, expect, test, vi } from 'vitest';
import { failure, held, reply, serve } from '../support/server.js';
import { authority, pooled, serverIdentity, start, watch } from './support.js';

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
    const { url, server } = await serve({ id: 1 });
    server.keepAliveTimeout = 600_000;
    const script = `import { pool } from './src/node/index.ts';
      console.log(await (await pool({ idleTimeout: 600_000 })(process.argv[1])).text());`;
    const args = ['--import', 'tsx', '--input-type=module', '--eval', script, url];
    const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 50_000 });
    expect(stdout).toBe('{"id":1}\n');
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
    const { api } = pooled(url, { tls, http2: true, connections: 1 });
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

  test('a write is not sent again when the server ends the connection', async () => {
    const seen: string[] = [];
    const { url } = await serveH2(({ url: path, stream }, response) => {
      if (seen.push(path) === 3) stream.session?.goaway();
      if (seen.length > 3) response.end();
    });
    const { api } = pooled(url, { tls, http2: true, connections: 1 });
    const errors = await Promise.all(['/a', '/b', '/c'].map((path) => failure(api.post(path, { body: {} }))));
    for (const error of errors) expect(error).toBeInstanceOf(NetworkError);
    await api.post('/d');
    expect(seen).toEqual(['/a', '/b', '/c', '/d']);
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
        response.write('half', () =>
          part === 'stream' ? stream.destroy(new Error('cut')) : stream.session?.destroy(),
        );
      });
      await expect(pooled(url, { tls, http2: true }).api.get('/')).rejects.toThrow(NetworkError);
    },
  );
});
