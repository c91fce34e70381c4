// One of several processes that draw on a budget in Redis. It makes its calls when its parent says so.
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { createClient, rateLimit } from 'kyrie';
import { RateLimiterRedis } from 'rate-limiter-flexible';

const [baseUrl, path, points, calls] = process.argv.slice(2);
const storeClient = new Redis(path!);
const shared = new RateLimiterRedis({ storeClient, points: Number(points), duration: 1 });
const api = createClient({ baseUrl, rateLimit: rateLimit({ shared }), retry: { methods: ['POST'] } });

process.send!('ready');
await once(process, 'message');
await Promise.all(Array.from({ length: Number(calls) }, () => api.post('/orders')));
storeClient.disconnect();
process.disconnect();
