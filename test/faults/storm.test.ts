import { execFile } from 'node:child_process';
import type { ServerResponse } from 'node:http';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { faults, isLongRun, respond, type Fault } from './faults.js';

// The short run is just long enough to meet each kind of call with each kind of trouble.
const calls = isLongRun ? 100_000 : 1500;
const concurrency = 16;

/** Fails as each request's `x-fault` header asks, and never closes a connection otherwise. */
async function startServer() {
  const failedOnce = new Set<unknown>();
  const crowd = new Set<ServerResponse>();
  const { url, server, requests } = await serve(({ url, headers, query, text }, response) => {
    requests.length = 0;
    // Clients take two seconds off this.
    response.setHeader('connection', 'keep-alive').setHeader('keep-alive', 'timeout=3');
    const { 'x-fault': plan = '', 'x-request-id': requestId } = headers;
    const fault = String(plan).replace(/ once$/, '');
    if (fault === 'come back later') {
      respond(response, 503, {}, { 'retry-after': '55' });
      return;
    }
    if (fault && !failedOnce.delete(requestId)) {
      if (fault !== plan) failedOnce.add(requestId);
      faults[fault as Fault](response);
      return;
    }
    if (query.has('page')) return { pages: 5, items: [{ id: Number(query.get('page')) }] };
    if (url !== '/crowd') return { id: Number(url.split('/')[2]), ...(JSON.parse(text || '{}') as object) };
    response.on('close', () => crowd.delete(response));
    // The pause lets a call in that should have waited.
    if (crowd.add(response).size === concurrency) setTimeout(release, 100);
    return undefined;
  });
  function release() {
    for (const response of crowd) respond(response, 200, crowd.size);
    crowd.clear();
  }
  server.keepAliveTimeout = 0;
  return url;
}

interface Report {
  opened: { sockets: number; timers: number };
  outcomes: Record<string, number>;
  watched: number;
  heapGrowth: number;
}

test.for(['fetch', 'pool'])(
  `${calls} calls over %s, a tenth of them troubled, leave nothing behind`,
  { timeout: isLongRun ? 3_600_000 : 120_000 },
  async (transport, { signal }) => {
    const script = fileURLToPath(new URL('storm-client.ts', import.meta.url));
    const args = [
      '--expose-gc',
      '--import',
      'tsx',
      script,
      await startServer(),
      transport,
      calls,
      concurrency,
    ];
    const { stdout } = await promisify(execFile)(process.execPath, args.map(String), { signal });
    if (isLongRun) console.info(stdout);
    const { opened, outcomes, watched, heapGrowth, ...left } = JSON.parse(stdout) as Report;

    expect(left).toEqual({
      sockets: 0,
      timers: [],
      listeners: 0,
      complaints: [],
      retained: 0,
      slots: concurrency,
      saved: Array<boolean>(8).fill(true),
    });
    const kinds = ['AbortError', 'NetworkError', 'RateLimitError', 'ServerError', 'TimeoutError', 'done'];
    expect(Object.keys(outcomes).sort()).toEqual(kinds);
    expect(Object.values(outcomes).reduce((sum, count) => sum + count)).toBe(calls);
    // A short run is all warm-up. In a long one, this is less than one small object for each call.
    if (isLongRun) expect(heapGrowth).toBeLessThan(calls * 40);
    // The counters do see the client's work.
    expect(Math.min(opened.sockets, opened.timers, watched)).toBeGreaterThan(concurrency);
  },
);
