import { createClient } from 'kyrie';

const api = createClient({ baseUrl: 'https://api.example.com', retry: { limit: 4, interval: 500 } });

await api.get('/health', { retry: false });

const immediate = api.extend({ retry: { delay: () => 0 } });
const constant = api.extend({ retry: { delay: () => 1000 } });
const linear = api.extend({ retry: { delay: (retry) => retry * 1000 } });
const exponential = api.extend({ retry: { delay: (retry) => 1000 * 2 ** (retry - 1) } });

import { ForbiddenError } from 'kyrie';

// Some APIs report a rate limit as a 403.
const patient = api.extend({
  retry: { retryIf: (error) => (error instanceof ForbiddenError && error.retryAfter ? true : undefined) },
});

const payments = api.extend({ idempotencyKey: true }); // or a header's name, in place of Idempotency-Key

await payments.post('/charges', { body: { amount: 900 } });
await payments.post('/charges', { body: { amount: 900 }, idempotencyKey: 'order-17' });
