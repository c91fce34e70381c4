import { setTimeout } from 'node:timers/promises';
import { createClient } from 'kyrie';
import { userAgent, withRequestId } from 'kyrie/node';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const echoId = () => serve(({ headers }) => ({ id: headers['x-request-id'] }));

test('each of many parallel jobs keeps its request id, through timers and a queue', async () => {
  const api = createClient({ baseUrl: (await echoId()).url, concurrency: 2 });
  const ids = Array.from({ length: 12 }, (_, index) => `job-${index}`);
  const jobs = ids.map((id, index) =>
    withRequestId(id, async () => {
      await setTimeout(index % 3);
      return (await api.get<{ id: string }>('/')).data.id;
    }),
  );
  expect(await Promise.all(jobs)).toEqual(ids);
});

test("the innermost id wins, a call's own header beats it, and none gives a UUID", async () => {
  const api = createClient({ baseUrl: (await echoId()).url });
  const sent = async (headers = {}) => (await api.get<{ id: string }>('/', { headers })).data.id;
  await withRequestId('outer', async () => {
    expect(await withRequestId('inner', sent)).toBe('inner');
    expect(await withRequestId('', sent)).toMatch(/^[\da-f-]{36}$/);
    expect(await sent({ 'X-Request-Id': 'own' })).toBe('own');
    expect(await sent()).toBe('outer');
  });
  expect(await sent()).toMatch(/^[\da-f-]{36}$/);
});

test.each([
  [{ app: 'shop', version: '1.4.0+build.2' }, 'shop/1.4.0+build.2'],
  [{ app: '@acme/shop' }, 'acme-shop'],
  [{ app: 'Café Zürich\r\n', version: '2 beta' }, 'Cafe-Zurich/2-beta'],
  [{ app: '店' }, '%E5%BA%97'],
])('userAgent(%j) starts with %s', (options, product) => {
  const { versions, platform, arch } = process;
  expect(userAgent(options)).toBe(`${product} kyrie node/${versions.node} (${platform}; ${arch})`);
});

test('userAgent needs a name', () => {
  expect(() => userAgent({ app: ' ' })).toThrow("needs the application's name");
});
