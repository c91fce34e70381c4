import { randomUUID } from 'node:crypto';
import type { LogEntry } from 'kyrie';
import { startBank } from './bank.js';
import { createAuthority } from './certificates.js';
import { paySuppliers } from './pay-suppliers.js';

const { HMAC_SECRET = randomUUID(), KEY_PASSPHRASE = randomUUID() } = process.env;
const authority = await createAuthority('Example Bank CA');
const ca = authority.cert;
const bank = await startBank({ ...(await authority.issue('127.0.0.1')), ca, hmacSecret: HMAC_SECRET });

function summarise({ requestId = '', attempt, method, url, status, error, request }: LogEntry) {
  const call = `${requestId.slice(0, 12).padEnd(12)} #${attempt} ${method} ${url.replace(bank.url, '')}`;
  console.log(call, request.body ?? '', '→', status ?? error?.name);
}

try {
  const payments = await paySuppliers({
    baseUrl: bank.url,
    tls: {
      ...(await authority.issue('shop', { passphrase: KEY_PASSPHRASE })),
      passphrase: KEY_PASSPHRASE,
      ca,
    },
    hmacSecret: HMAC_SECRET,
    cardNumber: '4242424242424242',
    logger: process.argv.includes('--json') ? (entry) => console.log(JSON.stringify(entry)) : summarise,
  });
  console.log(JSON.stringify(payments));
} finally {
  bank.close();
}
