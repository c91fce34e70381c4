// These run on a fake clock, so that times are exact. test/servers has the real limiters.
import { inspect } from 'node:util';
import { createClient, DefinitionError, KyrieError, rateLimit, TimeoutError } from 'kyrie';
import type { Client, ClientOptions, RateLimitOptions } from 'kyrie';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

const start = Date.UTC(2030, 0, 1);
const now = () => Date.now() - start;

beforeEach(
  () => void vi.useFakeTimers({ now: start, toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] }),
);
afterEach(() => void vi.useRealTimers());

interface Answer extends ResponseInit {
  /** Milliseconds until it is given. */
  after?: number;
}

const sleep = (time: number) => new Promise((resolve) => setTimeout(resolve, time));

function setUp(
  limit: RateLimitOptions,
  answer: (index: number) => Answer = () => ({}),
  options?: ClientOptions,
) {
  const times: number[] = [];
  const paths: string[] = [];
  const api = createClient({
    baseUrl: 'https://api.example.com',
    rateLimit: rateLimit(limit),
    retry: false,
    async fetch(request) {
      paths.push(new URL(request.url).pathname);
      const { after, ...init } = answer(times.push(now()) - 1);
      if (after) await sleep(after);
      return new Response(null, init);
    },
    ...options,
  });
  return { api, times, paths };
}

/** Runs the clock until the calls have ended, and gives their statuses or errors. */
async function settle(calls: Promise<{ status: number }>[]) {
  let results: unknown[] | undefined;
  const outcomes = calls.map((call) => call.then(({ status }) => status).catch((error: unknown) => error));
  void Promise.all(outcomes).then((all) => (results = all));
  for (;;) {
    await new Promise((resolve) => setImmediate(resolve));
    if (results) return results;
    await vi.advanceTimersToNextTimerAsync();
  }
}

const get = (api: Client, count: number) => settle(Array.from({ length: count }, (_, n) => api.get(`/${n}`)));
const first = (answer: Answer) => (index: number) => (index === 0 ? answer : {});

describe('the own rate', () => {
  test('lets a window of calls go at once, and the rest in order', async () => {
    const { api, times, paths } = setUp({ requests: 2, per: 1000 });
    await get(api, 5);
    expect(times).toEqual([0, 0, 1000, 1000, 2000]);
    expect(paths).toEqual(['/0', '/1', '/2', '/3', '/4']);
  });

  test('slides, so that no two bursts meet at the edge of a window', async () => {
    const { api, times } = setUp({ requests: 3, per: 1000 });
    await get(api, 1);
    vi.advanceTimersByTime(900);
    await get(api, 5);
    expect(times).toEqual([0, 900, 900, 1000, 1900, 1900]);
  });

  test('allows for a first request that was slow to arrive, but not for every answer of a slow API', async () => {
    const { api, times } = setUp({ requests: 1, per: 1000 }, () => ({ after: 600 }));
    await get(api, 4);
    expect(times).toEqual([0, 1600, 2700, 3800]);
  });

  test('counts retries and redirects, and is shared with an extended client', async () => {
    const answers = [{ status: 500 }, { status: 302, headers: { location: '/moved' } }];
    const { api, times } = setUp({ requests: 1, per: 1000 }, (index) => answers[index] ?? {});
    await get(api.extend({ retry: { interval: 0 } }), 1);
    await get(api, 1);
    expect(times).toEqual([0, 1000, 1000, 3000]);
  });

  test('counts the wait toward totalTimeout, and not toward timeout', async () => {
    const { api, times } = setUp({ requests: 1, per: 1000 }, undefined, { timeout: 50, totalTimeout: 1500 });
    expect(await get(api, 3)).toEqual([200, 200, expect.any(TimeoutError)]);
    expect([times, now()]).toEqual([[0, 1000], 1500]);
  });

  test('gives the turn of an aborted call to the next, and leaves no timer', async () => {
    const { api, times, paths } = setUp({ requests: 1, per: 1000 });
    const caller = new AbortController();
    setTimeout(() => caller.abort('enough'), 10);
    const { signal } = caller;
    const calls = [api.get('/a'), api.get('/b', { signal }), api.get('/c', { signal }), api.get('/d')];
    expect(await settle(calls)).toEqual([200, 'enough', 'enough', 200]);
    expect([times, paths, vi.getTimerCount()]).toEqual([[0, 1000], ['/a', '/d'], 0]);
  });
});

describe("the server's headers", () => {
  const generous = { requests: 100, per: 100 };
  const spent = (reset: string | number) => ({
    'x-ratelimit-remaining': '0',
    'x-ratelimit-reset': String(reset),
  });
  const later = new Date(start + 7000);

  test.each<[number, Record<string, string>, number]>([
    [429, { 'retry-after': '7' }, 7000],
    [503, { 'retry-after': later.toUTCString() }, 7000],
    [429, { ...spent(60), 'retry-after': '7' }, 7000],
    [200, { ratelimit: '"minute"; r=5; t=60, "burst"; r=0; t=7' }, 7000],
    [200, { ratelimit: 'limit=10, remaining=0, reset=7' }, 7000],
    [200, { 'ratelimit-remaining': '0', 'ratelimit-reset': '7', 'ratelimit-limit': '9, 9;w=60' }, 7000],
    [200, spent(7), 7000],
    [403, spent(+later / 1000), 7000],
    [200, spent(+later), 7000],
    [200, spent(later.toISOString()), 7000],
    [200, { ...spent(start / 1000 - 93), date: new Date(start - 100_000).toUTCString() }, 7000],
    [200, { ...spent(99), 'x-ratelimit-reset-after': '0.25' }, 250],
    [200, { 'x-rate-limit-remaining': '0', 'x-rate-limit-reset': '7' }, 7000],
    [200, { 'x-ratelimit-remaining-requests': '0', 'x-ratelimit-reset-requests': '1m0.5s' }, 60_500],
    [200, spent('soon'), 100],
    [200, spent(start / 1000 - 5), 0],
    [200, { ...spent(7), 'x-ratelimit-remaining': '2' }, 0],
    [200, { ...spent(7), 'x-ratelimit-remaining': '-1' }, 0],
    [202, { 'retry-after': '7' }, 0],
  ])('a %i with %j holds all calls for %i ms', async (status, headers, wait) => {
    const { api, times } = setUp(generous, first({ status, headers }));
    await get(api, 1);
    await get(api, 2);
    expect(times).toEqual([0, wait, wait]);
  });

  test('holds back calls that are waiting already, and for longer than a timer can count', async () => {
    const month = 30 * 86_400;
    const { api, times } = setUp(
      { requests: 1, per: 1000 },
      first({ status: 429, headers: { 'retry-after': `${month}` }, after: 5 }),
    );
    await get(api, 2);
    expect(times).toEqual([0, month * 1000 + 5]);
  });

  test('a late answer does not lift a hold', async () => {
    const left = (count: number) => ({ ratelimit: `"default"; r=${count}; t=7` });
    const answers = [
      { headers: left(1), after: 20 },
      { headers: left(0), after: 10 },
    ];
    const { api, times } = setUp(generous, (index) => answers[index] ?? {});
    await get(api, 2);
    await get(api, 1);
    expect(times).toEqual([0, 0, 7010]);
  });

  /** A server that allows 10 requests in a fixed window of a second, and rounds its reset up. */
  function fixedWindow() {
    let [count, resetAt] = [0, 0];
    return (): Answer => {
      if (Date.now() >= resetAt) [count, resetAt] = [0, Date.now() + 1000];
      const remaining = 10 - ++count;
      const headers = {
        ...spent(Math.ceil(resetAt / 1000)),
        'x-ratelimit-limit': '10',
        'x-ratelimit-remaining': String(Math.max(0, remaining)),
      };
      return { status: remaining < 0 ? 429 : 200, headers, after: 5 };
    };
  }

  test('with no rate given, the headers alone keep 50 calls from a 429', async () => {
    expect(await get(setUp({}, fixedWindow()).api, 50)).toEqual(Array(50).fill(200));
  });

  test('with no rate and no headers, only the first call goes alone', async () => {
    const { api, times } = setUp({}, () => ({ after: 5 }));
    await get(api, 4);
    expect(times).toEqual([0, 5, 5, 5]);
  });

  test('a reset that is rounded up does not slow a rate that is known', async () => {
    vi.advanceTimersByTime(100);
    const { api, times } = setUp({ requests: 10, per: 1000 }, fixedWindow());
    expect(await get(api, 50)).toEqual(Array(50).fill(200));
    expect(times.at(-1)).toBe(100 + 4 * 1005);
  });

  test('an attempt that fails unanswered does not block those behind it', async () => {
    const { api } = setUp({}, (index) => {
      if (index === 0) throw new TypeError('fetch failed');
      return {};
    });
    expect(await get(api, 3)).toMatchObject([{ name: 'NetworkError' }, 200, 200]);
  });
});

describe('a shared budget', () => {
  test('is kept by two clients together', async () => {
    const shared = new RateLimiterMemory({ points: 4, duration: 1 });
    const [one, two] = [setUp({ shared }), setUp({ shared })];
    await settle([one, two].flatMap(({ api }) => Array.from({ length: 6 }, () => api.get('/'))));
    const times = [...one.times, ...two.times].sort((a, b) => a - b);
    expect(times).toEqual([0, 1500, 2600].flatMap((time) => Array<number>(4).fill(time)));
  });

  test('waits for a limiter that spreads its points evenly', async () => {
    const { api, times } = setUp({
      shared: new RateLimiterMemory({ points: 3, duration: 60, execEvenly: true }),
    });
    expect(await get(api, 2)).toEqual([200, 200]);
    expect(times[1]).toBeGreaterThan(10_000);
  });

  test('fails all waiting calls at once if its store is silent, and recovers', async () => {
    const consume = vi.fn(() => Promise.resolve()).mockReturnValueOnce(new Promise(() => undefined));
    const { api, times } = setUp({ shared: { consume } }, undefined, { retry: 2 });
    const errors = await get(api, 20);
    for (const error of errors)
      expect(String(error)).toMatch(/^KyrieError: .*not sent.*Redis, is unavailable/);
    expect([now(), times]).toEqual([3000, []]);
    vi.advanceTimersByTime(1);
    expect(await get(api, 1)).toEqual([200]);
  });

  test("gives the store's reason without its password", async () => {
    const refusal = Object.assign(new Error('No redis://:hunter2@cache'), { command: { args: ['hunter2'] } });
    const [error] = await get(setUp({ shared: { consume: () => Promise.reject(refusal) } }).api, 1);
    expect(error).toBeInstanceOf(KyrieError);
    expect(String(error)).toContain('No redis://cache');
    expect(inspect(error, { showHidden: true, depth: 9 })).not.toContain('hunter2');
  });
});

test.each<[object, string]>([
  [{ requests: 10 }, "rateLimit's per"],
  [{ per: 1000 }, "rateLimit's requests"],
  [{ requests: 0.5, per: 1000 }, 'a whole number'],
  [{ requests: 10, per: '1s' }, 'a number of milliseconds'],
  [{ shared: {} }, 'rate-limiter-flexible'],
])('refuses the options %j', (options, text) => {
  expect(() => rateLimit(options)).toThrow(DefinitionError);
  expect(() => rateLimit(options)).toThrow(text);
});
