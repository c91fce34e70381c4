import { createClient } from 'kyrie';
import { pool } from 'kyrie/node';

const connections = pool({ connections: 20 });
const api = createClient({ baseUrl: 'https://api.example.com', fetch: connections });

await api.get('/fabrics');
await connections.close();

const bank = createClient({
  baseUrl: 'https://bank.example.com',
  fetch: pool({
    tls: {
      cert: 'certs/shop.crt',
      key: 'certs/shop.key',
      passphrase: process.env.KEY_PASSPHRASE,
      ca: 'certs/bank-ca.crt',
    },
  }),
});

const throughProxy = pool({ proxy: 'http://ann:p%40ssword@proxy.example.com:3128' });
const asConfigured = pool({ proxy: 'env' });

import { createServer } from 'node:http';
import { withRequestId } from 'kyrie/node';

createServer((request, response) => {
  void withRequestId(request.headers['x-request-id']?.toString(), async () => {
    response.end((await api.get('/fabrics')).text);
  });
});

import { userAgent } from 'kyrie/node';

// shop/1.4.0 kyrie node/24.1.0 (linux; x64)
const named = api.extend({ headers: { 'User-Agent': userAgent({ app: 'shop', version: '1.4.0' }) } });
