import { expect, test } from 'vitest';
import { codeOf, run } from './support/run.js';
import { reply, serve } from './support/server.js';

test("the README's example", async () => {
  const { url, lines, requests } = await serve(
    reply(201, { id: 1, name: 'silk', tags: [], created_at: '2030-01-15T09:30:00Z' }),
    { id: 1, name: 'silk', tags: ['soft'] },
    reply(204),
    reply(200, [{ id: 2, name: 'tweed' }], { link: '</v1/fabrics?kind=wool&page=2>; rel="next"' }),
    [{ id: 3, name: 'loden' }],
  );
  expect(await run(codeOf('readme'), url)).toEqual(['tweed', 'loden']);
  expect(lines()).toEqual([
    'POST /v1/fabrics {"name":"silk","tags":[]}',
    'PATCH /v1/fabrics/1 {"tags":["soft"]}',
    'DELETE /v1/fabrics/1',
    'GET /v1/fabrics?kind=wool',
    'GET /v1/fabrics?kind=wool&page=2',
  ]);
  expect(requests[0]?.headers.authorization).toBe('Bearer your-token');
});

test('the examples of models', async () => {
  const { url, lines, requests } = await serve({ id: 1 });
  await run(codeOf('models'), url);
  expect(lines()).toEqual(['GET /shops/bern/orders/1', 'PATCH /shops/bern/orders/1 {"address_line_1":"Kramgasse 49"}']);
  expect(requests.map(({ headers }) => headers['x-tenant'])).toEqual(['bern', 'bern']);
});

test('the examples of retries', async () => {
  const { url, lines, requests } = await serve({});
  await run(codeOf('retries'), url);
  expect(lines()).toEqual(['GET /health', 'POST /charges {"amount":900}', 'POST /charges {"amount":900}']);
  expect(requests.map(({ headers }) => headers['idempotency-key'])).toEqual([undefined, expect.any(String), 'order-17']);
});

test('the examples of errors', async () => {
  const { url } = await serve(reply(404, { message: 'No such fabric' }));
  const code = `${codeOf('errors')}\nconsole.log(status, data, await fabricOrNothing(9));`;
  expect(await run(code, url)).toEqual(["404 { message: 'No such fabric' } undefined"]);
});

test('the examples of stubs', async () => {
  const code = `${codeOf('testing')}\nconsole.log(silk.errors, (await api.get('/fabrics')).data);`;
  expect(await run(code, 'https://api.example.com')).toEqual(["{ name: [ 'is taken' ] } [ { id: 1 } ]"]);
});
