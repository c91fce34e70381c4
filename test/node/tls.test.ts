import { createPrivateKey } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TLSSocket } from 'node:tls';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { DefinitionError, NetworkError } from 'kyrie';
import { pool, type PemSource, type TlsOptions } from 'kyrie/node';
import { afterAll, expect, test } from 'vitest';
import { createAuthority } from '../../examples/mutual-tls/certificates.js';
import { failure } from '../support/server.js';
import { authority, pooled, serveTls } from './support.js';

const passphrase = 'open sesame';
const ca = authority.cert;
const shop = await authority.issue('shop');
const locked = await authority.issue('shop', { passphrase });
const stranger = await createAuthority('Another CA');

const folder = mkdtempSync(join(tmpdir(), 'kyrie-tls-'));
afterAll(() => rmSync(folder, { recursive: true }));
let count = 0;
function file(content: string | Uint8Array, name = `${count++}.pem`) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const serveMutual = () =>
  serveTls({ ca, requestCert: true }, ({ socket }, response) =>
    response.end(socket instanceof TLSSocket && socket.getPeerCertificate().subject.CN),
  );

test.each<[string, (pem: string) => PemSource]>([
  ['PEM text', (pem) => pem],
  ['a path', (pem) => file(pem)],
  ['a file URL', (pem) => pathToFileURL(file(pem))],
  ['bytes', (pem) => new TextEncoder().encode(pem)],
  ['a Windows file', (pem) => file(`\uFEFF${pem.replaceAll('\n', '\r\n')}`)],
  ['a UTF-16 file', (pem) => file(Buffer.from(`\uFEFF${pem}`, 'utf16le'))],
  ['a variable with escaped line breaks', (pem) => pem.replaceAll('\n', '\\n')],
  ['indented text', (pem) => pem.replace(/^/gm, '    ')],
  ['DER', (pem) => file(Buffer.from(pem.replace(/-----.*-----/g, ''), 'base64'))],
])('a client certificate, its locked key and a private CA are read from %s', async (_, as) => {
  const tls = { cert: as(locked.cert), key: as(locked.key), ca: as(ca), passphrase };
  expect((await pooled((await serveMutual()).url, { tls }).api.get('/')).text).toBe('shop');
});

const traditionalKey = createPrivateKey(shop.key).export({
  format: 'pem',
  type: 'sec1',
  cipher: 'aes-128-cbc',
  passphrase,
});

test.each<[string, TlsOptions]>([
  ['a key in the same file', { cert: file(`${shop.cert}\n${shop.key}`), ca }],
  ["a key in OpenSSL's older format", { cert: shop.cert, key: traditionalKey, passphrase, ca }],
  ['a list of authorities', { ...shop, ca: [stranger.cert, ca] }],
  ['a bundle of authorities', { ...shop, ca: file(`# Roots\n${stranger.cert}\n${ca}`) }],
])('it takes %s', async (_, tls) => {
  expect((await pooled((await serveMutual()).url, { tls }).api.get('/')).text).toBe('shop');
});

test('a server that wants a certificate refuses a client without one', async () => {
  await expect(pooled((await serveMutual()).url, { tls: { ca } }).api.get('/')).rejects.toThrow(NetworkError);
});

test.each([undefined, { ca: stranger.cert }])('a server of an unknown authority is refused', async (tls) => {
  await expect(pooled((await serveTls()).url, { tls }).api.get('/')).rejects.toThrow(/verify|certificate/);
});

test('a certificate for another name is refused each time, and holds no connection', async () => {
  const { url } = await serveTls(await authority.issue('elsewhere.test'));
  const { api, fetch } = pooled(url, { tls: { ca }, connections: 1 });
  const errors = await Promise.all([1, 2, 3].map(() => failure(api.get('/'))));
  for (const { message } of errors) expect(message).toContain('does not match');
  await fetch.close({ timeout: Infinity });
});

test('versions and ciphers reach the handshake', async () => {
  const { url } = await serveTls({ maxVersion: 'TLSv1.2' }, ({ socket }, response) =>
    response.end(socket instanceof TLSSocket && socket.getCipher().name),
  );
  const cipher = 'ECDHE-ECDSA-CHACHA20-POLY1305';
  expect((await pooled(url, { tls: { ca, ciphers: [cipher] } }).api.get('/')).text).toBe(cipher);
  await expect(pooled(url, { tls: { ca, minVersion: 'TLSv1.3' } }).api.get('/')).rejects.toThrow(
    NetworkError,
  );
  const modern = await serveTls({ minVersion: 'TLSv1.3' });
  await expect(pooled(modern.url, { tls: { ca, maxVersion: 'TLSv1.2' } }).api.get('/')).rejects.toThrow(
    NetworkError,
  );
});

const cert = file(shop.cert, 'shop.crt');
const key = file(locked.key, 'locked.key');
const keyText = shop.key.replace(/-----.*-----\n/g, '');

test.each<[TlsOptions, RegExp]>([
  [{ cert: join(folder, 'gone.crt'), key }, /tls\.cert \(.*gone\.crt\) can't be read: no such file/],
  [{ ca: folder }, /tls\.ca \(.*\) can't be read/],
  [{ ca: '' }, /tls\.ca is empty/],
  [{ ca: file('<html>', 'page.crt') }, /tls\.ca \(.*page\.crt\) holds no valid certificate/],
  [{ ca: `${ca}\n${stranger.cert.slice(0, 200)}` }, /tls\.ca holds no valid certificate/],
  [{ cert, key, passphrase }, /tls\.key \(.*locked\.key\) is not the key of tls\.cert \(.*shop\.crt\)/],
  [{ cert, key }, /locked\.key\) is encrypted, and tls\.passphrase is missing/],
  [{ cert, key, passphrase: `${passphrase}!` }, /locked\.key\) is encrypted, and tls\.passphrase does not/],
  [{ cert: key, key: cert }, /tls\.cert \(.*locked\.key\) holds no valid certificate/],
  [{ cert, key: cert }, /tls\.key \(.*shop\.crt\) holds no valid private key/],
  [{ cert }, /shop\.crt\) needs its private key/],
  [{ key }, /tls\.key needs its certificate/],
  [{ cert, key: keyText }, /tls\.key is neither/],
  [{ cert, key: btoa(shop.key) }, /tls\.key is neither/],
  [{ ciphers: 'NO-SUCH-CIPHER' }, /tls options are refused.*cipher/],
])('mistake %# is named at start-up, without a secret', async (tls, message) => {
  const error = await failure(Promise.resolve().then(() => pool({ tls })));
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toMatch(message);
  for (const secret of [passphrase, keyText.slice(50, 64), btoa(shop.key).slice(100, 120)]) {
    expect(inspect(error)).not.toContain(secret);
  }
});
