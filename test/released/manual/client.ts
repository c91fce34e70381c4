import { bearer, createClient } from 'kyrie';

declare const token: string;

const api = createClient({ baseUrl: 'https://api.example.com/v1', auth: bearer(token) });

// GET /v1/fabrics?kind=wool
const { data, status, headers } = await api.get<{ name: string }[]>('/fabrics', { query: { kind: 'wool' } });

// POST /v1/fabrics {"name":"silk"}
await api.post('/fabrics', { body: { name: 'silk' } });

import type { Middleware } from 'kyrie';

const warnOfSunset: Middleware = async (request, next, { endpoint, attempt }) => {
  request.headers.set('x-attempt', String(attempt));
  const response = await next(request);
  if (response.headers.has('sunset')) console.warn(`${endpoint ?? request.method} is going away`);
  return response;
};

const watchful = api.extend({ middleware: [warnOfSunset] });

const stop = api.on('response', ({ pathTemplate, status, duration }) => {
  console.log(pathTemplate, status, duration);
});

import ky from 'ky';

const shared = ky.create({ baseUrl: 'https://api.example.com/v1/', credentials: 'include' });
const built = createClient({ ky: shared });
