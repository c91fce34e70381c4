import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Options } from 'express-rate-limit';
import { Redis } from 'ioredis';
import { createClient, KyrieError, rateLimit, type Client, type RateLimitOptions } from 'kyrie';
import { RateLimiterRedis } from 'rate-limiter-flexible';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startLimitedApi } from './rate-limits/limited-api.js';
import { startRedis } from './rate-limits/redis.js';

async function limitedApi(options: Partial<Options>) {
  const api = await startLimitedApi({ windowMs: 1000, ...options });
  onTestFinished(() => api.stop());
  return api;
}

const post = (api: Client, count: number) =>
  Promise.allSettled(Array.from({ length: count }, () => api.post('/orders')));

describe('against express-rate-limit', () => {
  test('a client without a limit is refused', async () => {
    const { url, counts } = await limitedApi({ limit: 10, windowMs: 60_000 });
    await post(createClient({ baseUrl: url }), 30);
    expect(counts).toEqual({ accepted: 10, refused: 20 });
  });

  const known = { requests: 100, per: 1000 };
  test.each<[string, RateLimitOptions, Partial<Options>]>([
    ['its rate, with X-RateLimit headers', known, {}],
    ['its rate, with no headers', known, { legacyHeaders: false }],
    ['only RateLimit headers of draft 6', {}, { legacyHeaders: false, standardHeaders: 'draft-6' }],
    ['only a RateLimit header of draft 7', {}, { legacyHeaders: false, standardHeaders: 'draft-7' }],
    ['only a RateLimit header of draft 8', {}, { legacyHeaders: false, standardHeaders: 'draft-8' }],
  ])('500 writes end with no error, given %s', async (_, options, headers) => {
    const { url, counts } = await limitedApi({ limit: 100, ...headers });
    // A stalled machine can make any request late, so a few refusals may happen. They are retried.
    await post(
      createClient({ baseUrl: url, rateLimit: rateLimit(options), retry: { methods: ['POST'] } }),
      500,
    );
    expect(counts.accepted).toBe(500);
    expect(counts.refused).toBeLessThan(25);
  });
});

describe('with Redis', () => {
  async function redis() {
    const server = await startRedis();
    onTestFinished(() => server.stop());
    return server;
  }

  test('two processes keep one budget', async () => {
    const { path } = await redis();
    // It sends no headers, and its limit is out of reach: only Redis can set the pace.
    const { url, counts } = await limitedApi({ limit: 1000, legacyHeaders: false });
    const workers = [1, 2].map(() =>
      fork(join(import.meta.dirname, 'rate-limits/worker.ts'), [url, path, '20', '40'], {
        execArgv: ['--import', 'tsx'],
      }),
    );
    onTestFinished(() => workers.forEach((worker) => worker.kill()));
    await Promise.all(workers.map((worker) => once(worker, 'message')));
    const startedAt = performance.now();
    for (const worker of workers) worker.send('go');
    const exits = await Promise.all(workers.map((worker) => once(worker, 'exit')));
    expect(exits.map(([code]) => code as number)).toEqual([0, 0]);
    expect(counts.accepted).toBe(80);
    // Together they need four windows. With a budget each, they would need two.
    expect(performance.now() - startedAt).toBeGreaterThan(3000);
  });

  async function setUp() {
    const [server, { url, counts }] = await Promise.all([redis(), limitedApi({ limit: 1000 })]);
    const storeClient = new Redis(server.path).on('error', () => undefined);
    onTestFinished(() => storeClient.disconnect());
    const shared = new RateLimiterRedis({ storeClient, points: 100, duration: 1 });
    const api = createClient({ baseUrl: url, rateLimit: rateLimit({ shared }) });
    await api.post('/orders');
    return { server, api, counts };
  }

  async function expectUnavailable(api: Client) {
    for (const result of await post(api, 50)) {
      expect(result).toEqual({ status: 'rejected', reason: expect.any(KyrieError) as unknown });
      expect(String((result as PromiseRejectedResult).reason)).toContain('Redis, is unavailable');
    }
  }

  test('calls fail, and send nothing, when Redis has stopped', async () => {
    const { server, api, counts } = await setUp();
    await server.stop();
    await expectUnavailable(api);
    expect(counts.accepted).toBe(1);
  });

  test('calls fail while Redis hangs, and work when it is back', async () => {
    const { server, api, counts } = await setUp();
    server.freeze();
    await expectUnavailable(api);
    server.thaw();
    await api.post('/orders');
    expect(counts.accepted).toBe(2);
  });
});
