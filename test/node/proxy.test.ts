import { createSecureServer } from 'node:http2';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { NetworkError, TimeoutError } from 'kyrie';
import { pool } from 'kyrie/node';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { failure, serve } from '../support/server.js';
import { authority, pooled, serveProxy, serverIdentity, serveTls, start } from './support.js';

const tls = { ca: authority.cert };

beforeEach(() => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) {
    vi.stubEnv(name, undefined).stubEnv(name.toUpperCase(), undefined);
  }
});
afterEach(() => vi.unstubAllEnvs());

test.each([false, true])(
  'mutual TLS and HTTP/2 pass through one tunnel (HTTPS proxy: %s)',
  async (secure) => {
    const options = { ...serverIdentity, ...tls, requestCert: true };
    const server = createSecureServer(options, (request, response) => response.end(request.httpVersion));
    const { url, host } = await start(server, 'https');
    const proxy = await serveProxy({ secure });
    const identity = await authority.issue('shop');
    const { api } = pooled(url, { proxy: proxy.url, http2: true, tls: { ...tls, ...identity } });
    expect([(await api.get('/')).text, (await api.get('/')).text]).toEqual(['2.0', '2.0']);
    expect(proxy.tunnels).toEqual([host]);
  },
);

test("the server's name is checked inside the tunnel, and the proxy's outside", async () => {
  const { url, host } = await serveTls(await authority.issue('shop.test'));
  const proxy = await serveProxy({ secure: true });
  const named = url.replace('127.0.0.1', 'shop.test');
  expect((await pooled(named, { proxy: proxy.url, tls }).api.get('/')).text).toBe('ok');
  await expect(pooled(url, { proxy: proxy.url, tls }).api.get('/')).rejects.toThrow('does not match');
  expect(proxy.tunnels).toEqual([new URL(named).host, host]);
});

test.each([
  ['ann:p%40ss%3Aw%C3%B6rd', 'ann:p@ss:wörd'],
  ['ann:100%', 'ann:100%'],
  ['token', 'token:'],
])('the credentials %s go to the proxy alone', async (userInfo, credentials) => {
  const { url, requests } = await serve({});
  const proxy = await serveProxy({ credentials });
  await pooled(url, { proxy: `http://${userInfo}@${proxy.host}` }).api.get('/');
  expect(proxy.tunnels).toHaveLength(1);
  expect(requests[0]?.headers).not.toHaveProperty('proxy-authorization');
});

test('a refusal names the proxy and not its password', async () => {
  const { url } = await serve({});
  const proxy = await serveProxy({ credentials: 'ann:right' });
  const error = await failure(pooled(url, { proxy: `http://ann:hunter2@${proxy.host}` }).api.get('/'));
  expect(error).toBeInstanceOf(NetworkError);
  expect(error.message).toContain(`proxy ${proxy.host}: it answered 407`);
  expect(inspect(error, { depth: null })).not.toContain('hunter2');
});

test('a proxy that hangs up or stays silent fails the call', async () => {
  const { url } = await serve({});
  const rude = await start(createServer((socket) => socket.once('data', () => socket.end())));
  await expect(pooled(url, { proxy: rude.url }).api.get('/')).rejects.toThrow(`proxy ${rude.host}`);
  expect(rude.connections.total).toBe(1);
  const mute = await start(createServer());
  await expect(pooled(url, { proxy: mute.url, connectTimeout: 50 }).api.get('/')).rejects.toThrow(
    TimeoutError,
  );
});

test.each([
  'socks5://ann:hunter2@proxy.test',
  'http://ann:hunter2/#@proxy.test',
  'http://ann:1/hunter2@proxy.test',
])('%s is refused without being quoted', (proxy) => {
  expect(() => pool({ proxy })).toThrow(/^proxy must be an HTTP or HTTPS URL(?!.*hunter2)/);
  vi.stubEnv('HTTPS_PROXY', proxy);
  expect(() => pool({ proxy: 'env' })).toThrow(/^HTTPS_PROXY must be/);
});

test('the environment chooses a proxy by scheme, and only when asked', async () => {
  const [plain, secure] = [await serve({}), await serveTls()];
  const [forHttp, forHttps] = [await serveProxy(), await serveProxy()];
  vi.stubEnv('http_proxy', forHttp.host).stubEnv('HTTPS_PROXY', forHttps.url);
  for (const proxy of [undefined, 'env']) {
    const { fetch } = pooled(plain.url, { proxy, tls });
    await Promise.all([fetch(plain.url), fetch(secure.url)]);
  }
  expect([forHttp.tunnels, forHttps.tunnels]).toEqual([[new URL(plain.url).host], [secure.host]]);
});

test.each([
  ['127.0.0.1', '', 1],
  ['127.0.0.1', '*', 0],
  ['127.0.0.1', 'a.test, 127.0.0.1', 0],
  ['127.0.0.1', '127.0.0.1:PORT', 0],
  ['127.0.0.1', '127.0.0.1:1', 1],
  ['127.0.0.1', '::1 127.0.0.0/8', 0],
  ['127.0.0.1', '10.0.0.0/8,0.0.1,127.0.0.1/99,127.0.0.2/', 1],
  ['localhost', 'LOCALHOST', 0],
  ['localhost', '.localhost', 0],
  ['localhost', 'host', 1],
])('%s with NO_PROXY=%s takes %i tunnels', async (host, noProxy, expected) => {
  const { port } = new URL((await serve({})).url);
  const proxy = await serveProxy();
  vi.stubEnv('HTTP_PROXY', proxy.url).stubEnv('NO_PROXY', noProxy.replace('PORT', port));
  await pooled(`http://${host}:${port}`, { proxy: 'env' }).api.get('/');
  expect(proxy.tunnels).toHaveLength(expected);
});
