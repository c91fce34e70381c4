import { Readable } from 'node:stream';
import { setTimeout as pause } from 'node:timers/promises';
import {
  bearer,
  DefinitionError,
  NetworkError,
  RateLimitError,
  ServerError,
  TimeoutError,
  type Client,
  type HttpError,
  type RetryOptions,
} from 'kyrie';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import {
  abandoned,
  connect,
  dieMidBody,
  hang,
  overEachTransport,
  reset,
  stallMidBody,
} from './transports.js';

function delaysOf(api: Client) {
  const delays: number[] = [];
  api.on('retry', ({ delay }) => delays.push(delay));
  return delays;
}

/** The first wait that a call decides on. It is aborted rather than waited out. */
async function firstWait(api: Client) {
  const controller = new AbortController();
  api.on('retry', ({ delay }) => controller.abort(delay));
  return failure<number>(api.get('/x', { signal: controller.signal }));
}

const timeout = 654_321;

/** Gives a function that fires the latest timer set for `timeout`, so that no test races a busy machine. */
function timeoutTrigger() {
  const spy = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.findLast(([, delay]) => delay === timeout)![0]();
}

overEachTransport('faults', (connect) => {
  test.each([
    ['a reset', reset],
    ['a body that dies', dieMidBody],
    ['a 503', reply(503, 'busy')],
  ])('%s is retried with the same body, but not for a POST', async (_, fault) => {
    const { url, lines } = await serve(fault, fault, { ok: true }, fault);
    const api = connect(url);
    expect((await api.put('/x', { body: [1] })).data).toEqual({ ok: true });
    await expect(api.post('/x')).rejects.toThrow(typeof fault === 'function' ? NetworkError : ServerError);
    expect(lines()).toEqual(['PUT /x [1]', 'PUT /x [1]', 'PUT /x [1]', 'POST /x']);
  });

  test('a refused connection names its cause', async () => {
    const { url, server } = await serve({});
    await new Promise((resolve) => server.close(resolve));
    const error = await failure<NetworkError>(connect(url).get('/x'));
    expect(error.message).toBe(`GET ${url}/x → network error: connect ECONNREFUSED ${new URL(url).host}`);
  });

  test.each([
    ['headers', hang],
    ['body', stallMidBody],
  ])('timeout covers the %s, and frees the connection', async (_, stall) => {
    const answer = abandoned(stall);
    const { url } = await serve(answer.handler);
    const expire = timeoutTrigger();
    const call = failure(connect(url).post('/x', { timeout }));
    await answer.arrived;
    // Lets the start of the body reach the client.
    await pause(20);
    expire();
    const error = await call;
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toBe(`POST ${url}/x → no whole response within the timeout, ${timeout} ms`);
    await answer.closed;
  });

  test('an abort rejects with its reason, is not retried, and frees the connection', async () => {
    const answer = abandoned(stallMidBody);
    const { url, requests } = await serve(reply(307, undefined, { location: '/y' }), answer.handler);
    const controller = new AbortController();
    const call = failure(connect(url).get('/x', { signal: controller.signal }));
    await answer.arrived;
    const reason = new DOMException('too slow', 'TimeoutError');
    controller.abort(reason);
    expect(await call).toBe(reason);
    await answer.closed;
    expect(requests).toHaveLength(2);
  });

  test('a stream is sent once', async () => {
    const { url, lines } = await serve(reply(503));
    await expect(connect(url).put('/x', { body: Readable.from(['a']) })).rejects.toThrow(ServerError);
    expect(lines()).toEqual(['PUT /x a']);
  });
});

describe('what is retried', () => {
  test.each([
    ...[408, 429, 500, 502, 503, 504].map((status) => [status, 3]),
    ...[400, 401, 404, 409, 413, 501].map((status) => [status, 1]),
  ])('status %i is tried %i times', async (status, attempts) => {
    const { url, requests } = await serve(reply(status));
    expect((await failure<HttpError>(connect(url).get('/x'))).status).toBe(status);
    expect(requests).toHaveLength(attempts);
  });

  test.each<[number | false | RetryOptions, number]>([
    [false, 1],
    [0, 1],
    [4, 5],
    [1.5, 2],
    [{ statuses: [409] }, 1],
    [{ methods: ['post'] }, 1],
    [{ retryIf: () => false }, 1],
    [{ retryIf: () => undefined }, 3],
    [{ limit: Infinity, statuses: [], retryIf: (_, { attempt }) => Promise.resolve(attempt < 6) }, 6],
  ])('retry: %j makes %i attempts', async (retry, attempts) => {
    const { url, requests } = await serve(reply(500));
    await expect(connect(url).get('/x', { retry })).rejects.toThrow(ServerError);
    expect(requests).toHaveLength(attempts);
  });

  test('a status that does not throw is still retried', async () => {
    const { url, requests } = await serve(reply(503, 'busy'));
    expect(await connect(url, { throwOn: () => false }).get('/x')).toMatchObject({
      status: 503,
      data: 'busy',
    });
    expect(requests).toHaveLength(3);
  });

  test('a POST that times out is sent again only with an idempotency key, the same each time', async () => {
    const expire = timeoutTrigger();
    const { url, requests } = await serve(expire, expire, {});
    const api = connect(url, { timeout });
    await expect(api.post('/x')).rejects.toThrow(TimeoutError);
    await api.post('/x', { idempotencyKey: true });
    const [none, first, second] = requests.map(({ headers }) => headers['idempotency-key']);
    expect([none, first]).toEqual([undefined, second]);
    expect(first).toHaveLength(36);
  });

  test("a client's idempotency key is new for each POST and PATCH", async () => {
    const { url, requests } = await serve({});
    const api = connect(url, { idempotencyKey: 'X-Once' });
    await api.post('/x');
    await api.patch('/x');
    await api.post('/x', { idempotencyKey: 'mine' });
    await api.post('/x', { idempotencyKey: false });
    await api.get('/x');
    const [first, second, ...rest] = requests.map(({ headers }) => headers['x-once']);
    expect(new Set([first, second, undefined]).size).toBe(3);
    expect(rest).toEqual(['mine', undefined, undefined]);
  });

  test('an attempt that was given up sends nothing later', async () => {
    const { url, lines } = await serve({});
    let release!: (token: string) => void;
    const late = new Promise<string>((resolve) => (release = resolve));
    const sent: string[] = [];
    const api = connect(url, {
      auth: bearer(() => late),
      middleware: [(request, next) => next(new Request(request.url, { method: request.method }))],
      fetch: (request, init) => {
        sent.push(request.method);
        return fetch(request, init);
      },
    });
    await expect(api.post('/x', { timeout: 5 })).rejects.toThrow(TimeoutError);
    release('token');
    await api.get('/x');
    expect([sent, lines()]).toEqual([['GET'], ['GET /x']]);
  });
});

describe('waits', () => {
  test.each<[string, RetryOptions, number[]]>([
    ['immediate', { delay: () => 0 }, [0, 0, 0]],
    ['constant', { delay: () => 2 }, [2, 2, 2]],
    ['linear', { delay: (retry) => retry * 2 }, [2, 4, 6]],
    ['exponential', { interval: 1, backoffFactor: 3, jitter: false }, [1, 3, 9]],
    ['capped', { interval: 2, maxInterval: 5, jitter: false }, [2, 4, 5]],
  ])('%s', async (_, retry, expected) => {
    const api = connect((await serve(reply(500))).url, { retry: { limit: 3, ...retry } });
    const delays = delaysOf(api);
    await failure(api.get('/x'));
    expect(delays).toEqual(expected);
  });

  test('jitter takes off up to half', async () => {
    const { url } = await serve(reply(500));
    const waits = await Promise.all(
      [1, 2, 3, 4].map(() => firstWait(connect(url, { retry: { interval: 300 } }))),
    );
    expect(new Set(waits).size).toBe(4);
    expect(waits.filter((wait) => wait < 150 || wait > 300)).toEqual([]);
  });

  test.each([
    ['2', 2000],
    ['0.5', 500],
    ['Wed, 10 Nov 2021 07:24:39 GMT', 10_000],
    ['Wednesday, 10-Nov-21 07:24:39 GMT', 10_000],
    ['Wed Nov 10 07:24:39 2021', 10_000],
    ['Wed, 10 Nov 2021 07:00:00 GMT', 0],
    ['soon', 7],
    ['-1', 7],
  ])("Retry-After: %s is %i ms by the server's clock", async (after, wait) => {
    const { url } = await serve(
      reply(429, {}, { 'retry-after': after, date: 'Wed, 10 Nov 2021 07:24:29 GMT' }),
    );
    expect(await firstWait(connect(url, { retry: { delay: () => 7 } }))).toBe(wait);
  });

  test.each([
    ['maxInterval', 61, {}],
    ['totalTimeout', 50, { totalTimeout: 40_000 }],
  ])('a Retry-After past %s fails at once', async (_, seconds, options) => {
    const { url, requests } = await serve(reply(429, {}, { 'retry-after': String(seconds) }));
    const error = await failure<HttpError>(connect(url, options).get('/x'));
    expect(error).toBeInstanceOf(RateLimitError);
    expect([error.retryAfter, requests.length]).toEqual([seconds * 1000, 1]);
  });

  test('a delay that is no number is a DefinitionError', async () => {
    const { url } = await serve(reply(500));
    await expect(connect(url).get('/x', { retry: { delay: () => NaN } })).rejects.toThrow(DefinitionError);
  });
});

describe('totalTimeout', () => {
  const never = () => new Promise<never>(() => undefined);

  test.each([
    ['the server', {}],
    ['a headers function', { headers: never }],
    ['a token function', { auth: bearer(never) }],
  ])('ends a wait for %s', async (_, options) => {
    const { url } = await serve(hang);
    await expect(connect(url, { totalTimeout: 20, ...options }).get('/x')).rejects.toThrow(
      new RegExp(`^GET ${url}/x → no whole response within the totalTimeout, 20 ms$`),
    );
  });

  test('a limit too long for a timer is no limit', async () => {
    const { url } = await serve({});
    expect((await connect(url, { timeout: Infinity, totalTimeout: 2 ** 40 }).get('/x')).status).toBe(200);
  });
});
