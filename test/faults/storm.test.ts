import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { isLongRun } from './faults.js';
import { startStormServer } from './storm-server.js';

// The short run is just long enough to meet each kind of call with each kind of trouble.
const calls = isLongRun ? Number(process.env.KYRIE_CALLS ?? 100_000) : 2100;
const concurrency = 16;

interface Report {
  opened: { sockets: number; timers: number };
  outcomes: Record<string, number>;
  watched: number;
  heapGrowth: number;
}

test.for(['fetch', 'pool'])(
  `${calls} calls over %s, a tenth of them troubled, lose, double and leak nothing, and leave nothing behind`,
  { timeout: isLongRun ? calls * 36 : 120_000 },
  async (transport, { signal }) => {
    const script = fileURLToPath(new URL('storm-client.ts', import.meta.url));
    const { url, counts } = await startStormServer(concurrency);
    const args = ['--expose-gc', '--import', 'tsx', script, url, transport, calls, concurrency];
    const { stdout } = await promisify(execFile)(process.execPath, args.map(String), { signal });
    if (isLongRun) console.info(stdout, counts);
    const { opened, outcomes, watched, heapGrowth, ...left } = JSON.parse(stdout) as Report;

    expect(left).toEqual({
      sockets: 0,
      timers: [],
      listeners: 0,
      complaints: [],
      retained: 0,
      printedSecrets: 0,
      slots: concurrency,
      saved: Array<boolean>(8).fill(true),
    });
    const kinds = ['AbortError', 'NetworkError', 'RateLimitError', 'ServerError', 'TimeoutError', 'done'];
    expect(Object.keys(outcomes).sort()).toEqual(kinds);
    expect(Object.values(outcomes).reduce((sum, count) => sum + count)).toBe(calls);
    // A short run is all warm-up. In a long one, this is less than one small object for each call.
    if (isLongRun) expect(heapGrowth).toBeLessThan(calls * 40);
    expect(counts).toMatchObject({ doubleCreations: 0, leaks: 0 });
    expect(Math.min(counts.repeatedCreations, counts.strangerCalls)).toBeGreaterThan(0);
    // The counters do see the client's work.
    expect(Math.min(opened.sockets, opened.timers, watched)).toBeGreaterThan(concurrency);
  },
);
