import { apiKey, basic, bearer, createClient, hmac } from 'kyrie';

declare const baseUrl: string;
declare const secret: string;

createClient({ baseUrl, auth: bearer(secret) });
createClient({ baseUrl, auth: basic('ann', secret) });
createClient({ baseUrl, auth: apiKey({ header: 'X-Api-Key', value: secret }) });
createClient({ baseUrl, auth: hmac({ keyId: 'shop', secret }) });

declare let accessToken: string;
declare const refreshToken: string;

const issuer = createClient({ baseUrl: 'https://id.example.com' });

async function refresh() {
  const body = { grant_type: 'refresh_token', refresh_token: refreshToken };
  const { data } = await issuer.post<{ access_token: string }>('/token', { body, format: 'form' });
  accessToken = data.access_token;
}

const api = createClient({ baseUrl, auth: bearer(() => accessToken, { refresh }) });

import type { Middleware } from 'kyrie';

declare function ticketFor(url: string): Promise<string>;

const ticket: Middleware = async (request, next) => {
  request.headers.set('x-ticket', await ticketFor(request.url));
  return next(request);
};

createClient({ baseUrl, auth: ticket });

createClient({ baseUrl, auth: bearer(secret), trustedOrigins: ['https://uploads.example.com'] });
