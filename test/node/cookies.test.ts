import { inspect } from 'node:util';
import { apiKey, createClient, DefinitionError, type ClientOptions } from 'kyrie';
import { cookies, pool } from 'kyrie/node';
import { CookieJar } from 'tough-cookie';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, reply, serve } from '../support/server.js';

const csrf = { cookie: 'XSRF-TOKEN', header: 'X-XSRF-Token' };
const setting = (status: number, set: string[], location?: string) =>
  reply(status, {}, { 'set-cookie': set, ...(location && { location }) });

describe.each(['fetch', 'pool'])('through %s', (transport) => {
  async function setUp(answers: Parameters<typeof serve>, options: ClientOptions = {}) {
    const server = await serve(...answers);
    const jar = new CookieJar();
    const fetch = transport === 'pool' ? pool() : undefined;
    onTestFinished(() => fetch?.close());
    const api = createClient({ baseUrl: server.url, auth: cookies(jar, { csrf }), fetch, ...options });
    const sent = (name = 'cookie') => server.requests.map(({ headers }) => headers[name]);
    return { server, jar, api, sent };
  }

  test('stores, replaces and removes cookies at each hop of a redirect', async () => {
    const { api, sent } = await setUp([
      setting(302, ['a=1; Expires=Wed, 01 Jan 2098 00:00:00 GMT', 'b=2'], '/second'),
      setting(302, ['a=3', 'b=; Max-Age=0'], '/third'),
      {},
    ]);
    await api.get('/first');
    await api.get('/later');
    expect(sent()).toEqual([undefined, 'a=1; b=2', 'a=3', 'a=3']);
  });

  test('keeps to paths and domains, and drops what is malformed', async () => {
    const { api, sent } = await setUp([
      setting(200, ['a=1; Path=/admin', 'b=2; Domain=example.com', 'no value', 'c=3; Path=/']),
      {},
    ]);
    for (const path of ['/', '/admin/users', '/shop']) await api.get(path);
    expect(sent()).toEqual([undefined, 'a=1; c=3', 'c=3']);
  });

  test('gives a retry the cookie that its failure set', async () => {
    const { api, sent } = await setUp([setting(503, ['node=b']), {}], { retry: { interval: 0 } });
    await api.get('/');
    expect(sent()).toEqual([undefined, 'node=b']);
  });

  test('repeats the current CSRF token in writes only, decoded', async () => {
    const { api, sent, server } = await setUp([
      setting(200, ['XSRF-TOKEN=one%3D']),
      setting(307, ['XSRF-TOKEN="two"'], '/moved'),
      setting(303, [], '/done'),
      {},
    ]);
    await api.get('/');
    await api.post('/orders', { body: { metres: 3 } });
    await api.delete('/orders/1', { headers: { 'x-xsrf-token': 'own' } });
    expect(sent('x-xsrf-token')).toEqual([undefined, 'one=', 'two', undefined, 'own']);
    expect(sent('origin')[1]).toBe(server.url);
    expect(server.lines()[2]).toBe('POST /moved {"metres":3}');
  });

  test('neither gives to nor takes from another port, though cookies ignore ports', async () => {
    const stranger = await serve(setting(200, ['session=planted']));
    const { api, jar, server } = await setUp([
      setting(307, ['session=ours', 'XSRF-TOKEN=one'], stranger.url),
    ]);
    await api.get('/');
    await api.post('/');
    for (const { headers } of stranger.requests) expect(inspect(headers)).not.toMatch(/cookie|xsrf/);
    expect(stranger.requests).toHaveLength(2);
    expect(await jar.getCookieString(server.url)).toBe('session=ours; XSRF-TOKEN=one');
  });

  test("joins the call's and another auth's cookies, which win", async () => {
    const { api, jar, sent } = await setUp([setting(200, ['a=jar', 'b=jar', 'key=jar']), {}]);
    await api.get('/');
    const both = api.extend({ auth: [apiKey({ cookie: 'key', value: 'k' }), cookies(jar)] });
    await both.get('/', { headers: { cookie: 'a=call' } });
    expect(sent()[1]).toBe('a=call; key=k; b=jar');
  });

  test('hides the session and the token in errors', async () => {
    const { api } = await setUp([
      setting(200, ['session=old-session', 'XSRF-TOKEN=the%2Ftoken']),
      reply(403, 'old-session new-session the/token', { 'set-cookie': 'session=new-session' }),
    ]);
    await api.get('/');
    const error = await failure(api.post('/'));
    expect(error.message).toContain('403');
    expect(inspect(error, { depth: 9 }) + JSON.stringify(error)).not.toMatch(
      /(old|new)-session|the.{1,3}token/,
    );
  });
});

test('refuses what is no jar, and half a csrf option', () => {
  expect(() => cookies(undefined as never)).toThrow(
    new DefinitionError('cookies takes a CookieJar from the package tough-cookie'),
  );
  expect(() => cookies(new CookieJar(), { csrf: { cookie: 'a' } as never })).toThrow('csrf takes two names');
});
