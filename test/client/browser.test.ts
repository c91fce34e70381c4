import { afterAll, expect, test, vi } from 'vitest';
import { reply, serve } from '../support/server.js';

// Node's fetch stands in for a browser's: only the client's own branches are under test.
const environment = '../../src/client/environment.js';
vi.resetModules();
vi.doMock(environment, async (original) => ({ ...(await original<object>()), isBrowser: true }));
const { bearer, createClient } = await import('kyrie');

// Other test files may share this process and its modules.
afterAll(() => {
  vi.doUnmock(environment);
  vi.resetModules().unstubAllGlobals();
});

test('in a browser, paths may be relative to the page, and no request id is sent', async () => {
  const { url, requests } = await serve({});
  vi.stubGlobal('location', { href: `${url}/shop/` });
  await createClient().get('fabrics');
  await createClient({ baseUrl: '/api' }).get('/fabrics');
  expect(requests.map(({ url, headers }) => [url, headers['x-request-id']])).toEqual([
    ['/shop/fabrics', undefined],
    ['/api/fabrics', undefined],
  ]);
});

test('in a browser, fetch follows redirects', async () => {
  const { url, lines } = await serve(reply(307, undefined, { location: '/y' }), {});
  const transport = vi.fn(fetch);
  const response = await createClient({ baseUrl: url, auth: bearer('t'), fetch: transport }).post('/x', {
    body: 1,
  });
  expect([response.url, lines()]).toEqual([`${url}/y`, ['POST /x 1', 'POST /y 1']]);
  expect(transport).toHaveBeenCalledOnce();
});
