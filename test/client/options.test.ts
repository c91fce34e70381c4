import { inspect } from 'node:util';
import {
  bearer,
  createClient,
  DefinitionError,
  ParamError,
  ServerError,
  TimeoutError,
  type ClientOptions,
  type Middleware,
  type RequestOptions,
} from 'kyrie';
import { describe, expect, test, vi } from 'vitest';
import { failure, held, reply, serve } from '../support/server.js';
import { abandoned, connect, overEachTransport, stallMidBody } from './transports.js';

test.each<[object, string]>([
  [{ timeout: 0 }, 'timeout must be a number of at least 1, not 0'],
  [{ timeout: '5000' }, 'timeout must be a number of at least 1, not "5000"'],
  [{ concurrency: NaN }, 'concurrency must be a number of at least 1, not NaN'],
  [{ retry: -1 }, 'retry must be a number of at least 0, not -1'],
  [{ auth: 'token' }, 'auth takes a function, such as bearer(token)'],
  [{ middleware: [undefined] }, 'middleware takes a function'],
  [{ fetch: { fetch } }, 'fetch takes a function'],
  [{ retry: { delay: 500 } }, 'retry.delay takes a function'],
  [
    { trustedOrigins: ['example.com'] },
    'Each of trustedOrigins must be a whole URL that starts with http:// or https://',
  ],
])('%o is refused at once', (options, message) => {
  expect(() => createClient(options)).toThrow(new DefinitionError(message));
});

test('printing a client shows no credential', () => {
  const api = createClient({ headers: { authorization: 'SECRET' }, auth: bearer('SECRET') });
  expect(inspect(api, { depth: null, showHidden: true })).not.toContain('SECRET');
});

describe('headers', () => {
  test("a call's win over the client's, in any letter case", async () => {
    const { url, requests } = await serve({});
    const api = connect(url, {
      headers: () => Promise.resolve({ 'X-A': 'client', 'X-B': 'client', 'X-C': 3 }),
    });
    await api.get('/x', { headers: { 'x-a': 'call', 'x-b': undefined } });
    expect(requests[0]!.headers).toMatchObject({ 'x-a': 'call', 'x-c': '3', accept: 'application/json' });
    expect(requests[0]!.headers).not.toHaveProperty('x-b');
  });

  test.each<[object, string]>([
    [{ a: 'SECRET\r\nb: c' }, 'holds a line break'],
    [{ a: 'SECRET\n' }, 'holds a line break'],
    [{ a: 'SECRET€' }, "HTTP can't carry"],
    [{ 'a b': 'SECRET' }, 'is no header name'],
    [{ a: Promise.resolve('SECRET') }, '"a" is an object (Promise)'],
  ])('%o is refused without being quoted', async (headers, message) => {
    const { url, requests } = await serve({});
    const error = await failure(connect(url).get('/x', { headers } as RequestOptions));
    expect(error).toBeInstanceOf(ParamError);
    expect(error.message).toContain(message);
    expect([inspect(error).includes('SECRET'), requests]).toEqual([false, []]);
  });

  test('the request id is one per call', async () => {
    const { url, requests } = await serve(reply(503), {});
    await connect(url).get('/x');
    await connect(url).get('/x');
    await connect(url, { requestId: () => 'made' }).get('/x');
    await connect(url).get('/x', { headers: { 'X-Request-Id': 'given' } });
    await connect(url, { requestId: false }).get('/x');
    const [first, retried, second, ...rest] = requests.map(({ headers }) => headers['x-request-id']);
    expect(first).toMatch(/^[\da-f-]{36}$/);
    expect([retried === first, second === first, ...rest]).toEqual([true, false, 'made', 'given', undefined]);
  });
});

function tracing(name: string, trace: string[]): Middleware {
  return async (request, next, { attempt }) => {
    trace.push(`${name}${attempt}`);
    const response = await next(request);
    trace.push(`/${name}`);
    return response;
  };
}

overEachTransport('middleware', (connect) => {
  test('runs in onion order at each attempt, with auth innermost', async () => {
    const { url } = await serve(reply(503), {});
    const trace: string[] = [];
    const api = connect(url, { auth: tracing('c', trace), middleware: [tracing('a', trace)] });
    await api.extend({ middleware: [tracing('b', trace)] }).get('/x');
    expect(trace.join(' ')).toBe('a1 b1 c1 /c /b /a a2 b2 c2 /c /b /a');
  });

  test('may replace the request and the response', async () => {
    const { url, lines } = await serve(reply(307, undefined, { location: '/y' }), { n: 1 });
    const wrap: Middleware = async (request, next) => {
      const response = await next(new Request(request, { body: `[${await request.text()}]` }));
      return new Response(`[${await response.text()}]`, response);
    };
    expect((await connect(url, { middleware: [wrap] }).post('/x', { body: 1 })).data).toEqual([{ n: 1 }]);
    expect(lines()).toEqual(['POST /x [1]', 'POST /y [1]']);
  });

  test('may read the body and send the request twice', async () => {
    const { url, lines } = await serve({});
    const twice: Middleware = async (request, next) => {
      await request.text();
      await (await next(request)).text();
      return next(request);
    };
    await connect(url, { middleware: [twice] }).post('/x', { body: 1 });
    expect(lines()).toEqual(['POST /x 1', 'POST /x 1']);
  });
});

describe('middleware', () => {
  test('may answer by itself', async () => {
    const { url, requests } = await serve({});
    const api = connect(url, { middleware: [() => Promise.resolve(Response.json('cached'))] });
    expect([(await api.get('/x')).data, requests]).toEqual(['cached', []]);
  });

  test('an error of its own passes through, and is not retried', async () => {
    const error = new TypeError('fetch failed');
    const failing = vi.fn(() => Promise.reject(error));
    expect(await failure(connect((await serve({})).url, { middleware: [failing] }).get('/x'))).toBe(error);
    expect(failing).toHaveBeenCalledOnce();
  });

  test('one that returns nothing is named as the mistake', async () => {
    const options = { middleware: [() => undefined] } as unknown as ClientOptions;
    await expect(connect((await serve({})).url, options).get('/x')).rejects.toThrow('must return a Response');
  });
});

test('extend merges headers and retry options, and leaves its receiver alone', async () => {
  const { url, requests } = await serve(reply(409));
  const api = connect(url, { headers: { a: '1', b: '1' }, auth: bearer('t'), retry: { statuses: [409] } });
  await failure(api.extend({ headers: { b: '2' }, auth: undefined, retry: 1 }).get('/x'));
  await failure(api.get('/x'));
  expect(requests.map(({ headers }) => [headers.a, headers.b, headers.authorization].join())).toEqual([
    ...['1,2,', '1,2,'],
    ...['1,1,Bearer t', '1,1,Bearer t', '1,1,Bearer t'],
  ]);
});

describe('concurrency', () => {
  test('holds calls back in order, across extended clients and past failures', async () => {
    const { url, lines } = await serve(reply(500));
    const api = connect(url, { concurrency: 3, retry: false });
    const clients = [api, api.extend({})];
    let [running, most] = [0, 0];
    const started: string[] = [];
    for (const client of clients) {
      client.on('request', (event) => {
        most = Math.max(most, ++running);
        started.push(event.url);
      });
      client.on('response', () => running--);
    }
    const urls = Array.from({ length: 20 }, (_, n) => `${url}/${n}`);
    await Promise.all(urls.map((path, n) => expect(clients[n % 2]!.get(path)).rejects.toThrow(ServerError)));
    expect([most, started, lines().length]).toEqual([3, urls, 20]);
  });

  test('the queue counts toward totalTimeout, but not timeout or duration, and an abort leaves it', async () => {
    const first = held();
    const { url, lines } = await serve(first.handler, {});
    const api = connect(url, { concurrency: 1, retry: false });
    const controller = new AbortController();
    const running = api.get('/running');
    const aborted = failure(api.get('/aborted', { signal: controller.signal }));
    const patient = api
      .extend({ fetch: () => Promise.resolve(new Response()) })
      .get('/patient', { timeout: 100 });
    const expired = await failure<TimeoutError>(api.extend({ totalTimeout: 150 }).get('/expired'));
    expect(expired).toBeInstanceOf(TimeoutError);
    expect(expired.duration).toBe(0);
    controller.abort('stop');
    expect(await aborted).toBe('stop');
    first.release({});
    await Promise.all([running, patient, api.get('/last')]);
    expect(lines()).toEqual(['GET /running', 'GET /last']);
  });

  test('a headers function may call a client with the same queue', async () => {
    const { url, requests } = await serve('"t"');
    const base = connect(url, { concurrency: 1 });
    await base.extend({ headers: async () => ({ a: (await base.get<string>('/token')).data }) }).get('/x');
    expect(requests[1]!.headers.a).toBe('t');
  });

  test('a call that is aborted already sends nothing', async () => {
    const { url, requests } = await serve({});
    expect(
      await failure(connect(url, { concurrency: 1 }).get('/x', { signal: AbortSignal.abort('no') })),
    ).toBe('no');
    expect(requests).toEqual([]);
  });
});

overEachTransport('a middleware that reads the response it passes on', (connect) => {
  test('is told to read a clone, and the call is not repeated', async () => {
    const { url, requests } = await serve({});
    const peek: Middleware = async (request, next) => {
      const response = await next(request);
      await response.text();
      return response;
    };
    await expect(connect(url, { middleware: [peek] }).get('/x')).rejects.toThrow(
      new DefinitionError('A middleware or hook read the response: read a clone()'),
    );
    expect(requests).toHaveLength(1);
  });
});

overEachTransport('a response that a middleware does not pass on', (connect) => {
  test.each<[string, () => Response]>([
    ['another response', () => new Response()],
    ['an error', () => JSON.parse('') as Response],
  ])('frees its connection when %s takes its place', async (_, instead) => {
    const endless = abandoned(stallMidBody);
    const { url } = await serve(endless.handler);
    // Kept, so that no garbage collection frees the connection.
    const dropped: Response[] = [];
    const replacing: Middleware = async (request, next) => {
      dropped.push(await next(request));
      return instead();
    };
    await Promise.allSettled([connect(url, { middleware: [replacing], timeout: false }).get('/x')]);
    await endless.closed;
    expect(dropped).toMatchObject([{ bodyUsed: true }]);
  });

  test('stays readable where a clone was passed on, as a cache does', async () => {
    const { url, requests } = await serve({ id: 1 });
    let cached: Response | undefined;
    const api = connect(url, {
      middleware: [async (request, next) => (cached ??= await next(request)).clone()],
    });
    expect([(await api.get('/x')).data, (await api.get('/x')).data]).toEqual([{ id: 1 }, { id: 1 }]);
    expect(requests).toHaveLength(1);
  });
});
