import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { NetworkError, UnauthorizedError, type LogEntry } from 'kyrie';
import { expect, onTestFinished, test } from 'vitest';
import { startBank } from '../../examples/mutual-tls/bank.js';
import { bills } from '../../examples/mutual-tls/pay-suppliers.js';
import { authority, pooled, serverIdentity } from './support.js';

test('the example pays each bill once through every fault, and logs no secret', async () => {
  const secrets = { HMAC_SECRET: 'planted-hmac-secret', KEY_PASSPHRASE: 'planted-passphrase' };
  const args = ['--import', 'tsx', 'examples/mutual-tls/main.ts', '--json'];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
    env: { ...process.env, ...secrets },
  });
  const lines = stdout.trim().split('\n');
  const payments = JSON.parse(lines.pop()!) as { payee: string; amountCents: number }[];
  const entries = lines.map((line) => JSON.parse(line) as LogEntry);

  expect(payments.map(({ payee, amountCents }) => [payee, amountCents]).sort()).toEqual(
    Object.entries(bills).sort(),
  );
  const outcomes = new Set(entries.map(({ status, error }) => status ?? error?.name));
  expect(outcomes).toEqual(new Set([200, 201, 429, 503, 'NetworkError']));
  expect(entries.filter(({ requestId, status }) => requestId === 'bill-Dyer' && status === 201)).toHaveLength(
    1,
  );
  // A signature is 32 bytes in Base64.
  expect(stdout + stderr).not.toMatch(/planted|4242424242424242|PRIVATE KEY|[\w+/]{43}=/);
});

test("the example's bank does demand a certificate and a signature", async () => {
  const ca = authority.cert;
  const bank = await startBank({ ...serverIdentity, ca, hmacSecret: 'secret' });
  onTestFinished(() => void bank.close());
  await expect(pooled(bank.url, { tls: { ca } }).api.get('/payments')).rejects.toThrow(NetworkError);
  const tls = { ca, ...(await authority.issue('shop')) };
  await expect(pooled(bank.url, { tls }).api.get('/payments')).rejects.toThrow(UnauthorizedError);
});
