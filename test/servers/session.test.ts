import { createClient, ForbiddenError, type ClientOptions } from 'kyrie';
import { cookies, pool } from 'kyrie/node';
import { CookieJar } from 'tough-cookie';
import { afterAll, describe, expect, test } from 'vitest';
import { django } from './support/apps.js';
import { useServer } from './support/use-server.js';

const server = useServer(django);
const csrf = { cookie: 'csrftoken', header: 'X-CSRFToken' };
const connections = pool();
afterAll(() => connections.close());

describe.each(['fetch', 'pool'])("Django's session login through %s", (transport) => {
  const fetch = transport === 'pool' ? connections : undefined;
  const clientWith = (auth: ClientOptions['auth']) => createClient({ baseUrl: server.origin, auth, fetch });
  const book = { body: { title: 'Silk' } };

  async function signIn() {
    const jar = new CookieJar();
    const api = clientWith(cookies(jar, { csrf }));
    await api.get('/api-auth/login/', { returns: 'text' });
    const body = { username: 'ann', password: 'ann-password' };
    return { jar, api, landing: await api.post('/api-auth/login/', { body, format: 'form' }) };
  }

  test('takes the session from the redirect, and writes with the token that the login replaced', async () => {
    const { api, landing } = await signIn();
    expect(landing).toMatchObject({ url: `${server.origin}/api/me/`, data: { username: 'ann' } });
    await api.post('/api/books/', book);
    expect(server.database.books()).toMatchObject([{ title: 'Silk' }]);
  });

  test('is refused without the csrf option', async () => {
    const api = clientWith(cookies((await signIn()).jar));
    expect((await api.get('/api/me/')).data).toMatchObject({ username: 'ann' });
    await expect(api.post('/api/books/', book)).rejects.toThrow(ForbiddenError);
    expect(server.database.books()).toEqual([]);
  });

  test('goes on from a stored jar, until it signs out', async () => {
    const jar = await CookieJar.deserialize(JSON.stringify(await (await signIn()).jar.serialize()));
    const api = clientWith(cookies(jar, { csrf }));
    await api.post('/api/books/', book);
    await api.post('/api-auth/logout/', { query: { next: '/api-auth/login/' }, returns: 'text' });
    expect(await jar.getCookieString(server.origin)).not.toContain('sessionid');
    await expect(api.post('/api/books/', book)).rejects.toThrow(/40[13]/);
    expect(server.database.books()).toHaveLength(1);
  });
});

test("passes Django's check of the referrer, which applies over HTTPS", async () => {
  const api = createClient({
    baseUrl: server.origin.replace('http:', 'https:'),
    auth: cookies(new CookieJar(), { csrf }),
    // This stands in for the proxy that would end TLS.
    async fetch(request) {
      const { url, method, headers } = request;
      headers.set('x-forwarded-proto', 'https');
      const body = method === 'GET' ? null : await request.text();
      return fetch(url.replace('https:', 'http:'), { method, headers, body, redirect: 'manual' });
    },
  });
  await api.get('/api-auth/login/', { returns: 'text' });
  const signIn = (headers = {}) =>
    api.post('/api-auth/login/', {
      body: { username: 'ann', password: 'ann-password' },
      format: 'form',
      headers,
    });
  await expect(signIn({ referer: 'https://other.example.com/' })).rejects.toThrow(ForbiddenError);
  expect((await signIn()).data).toMatchObject({ username: 'ann' });
});
