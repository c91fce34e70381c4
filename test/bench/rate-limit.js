// Makes 500 writes at once, with no retries, against express-rate-limit at 50 a second.
import { createClient, rateLimit } from 'kyrie';
import { tsImport } from 'tsx/esm/api';
import { rounded } from './measure.js';

const { startLimitedApi } = await tsImport('../servers/rate-limits/limited-api.ts', import.meta.url);
const [calls, requests, per] = [500, 50, 1000];

async function run(given, headers) {
  const api = await startLimitedApi({
    limit: requests,
    windowMs: per,
    legacyHeaders: headers === 'X-RateLimit',
    standardHeaders: headers === 'RateLimit' && 'draft-8',
  });
  const limit = rateLimit(given === 'the rate' ? { requests, per } : {});
  const client = createClient({ baseUrl: api.url, rateLimit: limit, retry: false });
  const start = performance.now();
  await Promise.allSettled(Array.from({ length: calls }, () => client.post('/orders')));
  const time = performance.now() - start;
  api.stop();
  // The last window's calls can go as it opens.
  const shortest = (calls / requests - 1) * per;
  return { given, headers, ...api.counts, 'of the allowed rate': rounded(shortest / time) };
}

console.table([
  await run('the rate', 'none'),
  await run('the rate', 'X-RateLimit'),
  await run('the rate', 'RateLimit'),
  await run('nothing', 'X-RateLimit'),
  await run('nothing', 'RateLimit'),
]);
