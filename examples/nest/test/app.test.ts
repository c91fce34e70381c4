import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { test } from 'node:test';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Client } from 'kyrie';
import { getClientToken } from 'kyrie/nest';
import { startApp } from './start-app.js';

const silk = {
  id: 1,
  createdAt: '2024-05-01T08:00:00.000Z',
  name: 'silk',
  width: { amount: 140, unit: 'cm' },
};
const wool = { name: 'wool', width: { amount: 60, unit: 'in' }, dyeRecipe: 'madder root' };

test('a record is serialised without its secret, with ClassSerializerInterceptor and without', async (t) => {
  const { call } = await startApp(t);
  assert.deepEqual(await call('/fabrics/1'), { status: 200, body: silk });
  assert.deepEqual(await call('/fabrics'), { status: 200, body: { items: [silk], total: 1 } });
});

test("an incoming body becomes a record, without the keys that aren't the caller's to set", async (t) => {
  const { call, apis } = await startApp(t);
  const { status, body } = await call('/fabrics', {}, { ...wool, id: 1, errors: 1 });
  assert.deepEqual([status, body.id, body.dyeRecipe], [201, 2, undefined]);
  assert.equal(
    apis.requests[0].line,
    'POST /mill/fabrics {"name":"wool","width":{"amount":60,"unit":"in"},"dye_recipe":"madder root"}',
  );
});

test("an edit inside the DTO is saved, until the DTO's own rules refuse it", async (t) => {
  const { call, apis } = await startApp(t);
  assert.equal((await call('/fabrics/1/double', {}, {})).body.width.amount, 280);
  assert.deepEqual((await call('/fabrics/1/double', {}, {})).body.errors, {
    'width.amount': ['amount must not be greater than 500'],
  });
  assert.deepEqual(
    apis.requests.map(({ line }) => line).filter((line) => line.startsWith('PATCH')),
    ['PATCH /mill/fabrics/1 {"width":{"amount":280,"unit":"cm"}}'],
  );
});

test('parallel requests each call the carrier as their own tenant', async (t) => {
  const { call } = await startApp(t);
  const tenants = Array.from({ length: 20 }, (_, index) => (index % 2 ? 'Ann' : 'Bob'));
  const answers = await Promise.all(
    tenants.map((tenant) => call('/shipments', { 'x-carrier-token': `${tenant.toLowerCase()}-token` })),
  );
  assert.deepEqual(
    answers.map(({ body }) => body[0].recipient),
    tenants,
  );
});

test("another API's failures are translated, and Nest's log has every call and no secret", async (t) => {
  const { call, logs } = await startApp(t);
  logs.length = 0;
  await call('/fabrics', {}, wool);
  assert.equal((await call('/fabrics/9')).status, 404);
  assert.equal((await call('/shipments', { 'x-carrier-token': 'stolen-token' })).status, 502);
  assert.deepEqual(
    logs.flatMap((entry) => Object(entry).status ?? []),
    [201, 404, 401],
  );
  assert.doesNotMatch(JSON.stringify(logs), /madder|mill-token|stolen-token/);
});

test('the document has the attributes under their own names, and the secret only in requests', async (t) => {
  const { call } = await startApp(t);
  const { patch } = (await call('/docs-json')).body.paths['/fabrics/{id}'];
  const [request, response] = [patch.requestBody, patch.responses[200]].map(
    ({ content }) => content['application/json'].schema.properties,
  );
  assert.deepEqual(Object.keys(request), ['name', 'width', 'dyeRecipe']);
  assert.deepEqual(Object.keys(response), Object.keys(silk));
  assert.deepEqual(response.createdAt, { type: 'string', format: 'date-time', readOnly: true });
  assert.deepEqual(response.width.properties.unit, { type: 'string', enum: ['cm', 'in'] });
});

for (const Adapter of [ExpressAdapter, FastifyAdapter]) {
  test(`under ${Adapter.name}, the mill's refusal reaches the caller with its field errors`, async (t) => {
    const { call } = await startApp(t, new Adapter());
    assert.deepEqual(await call('/fabrics', {}, { ...wool, name: 'silk' }), {
      status: 422,
      body: { statusCode: 422, message: 'Unprocessable Entity', errors: { name: ['is taken'] } },
    });
  });

  test(`under ${Adapter.name}, each incoming X-Request-Id reaches that request's calls`, async (t) => {
    const { call, apis } = await startApp(t, new Adapter(), 'api');
    // Bodies large enough to arrive in pieces, which is where async context gets lost.
    const names = ['a', 'b', 'c', 'd', 'e'];
    const padding = 'x'.repeat(90_000);
    await Promise.all(
      names.map((name) => call('/api/fabrics', { 'x-request-id': name }, { ...wool, name, padding })),
    );
    const seen = apis.requests.map(({ line, requestId }) => [/"name":"(\w)"/.exec(line)?.[1], requestId]);
    assert.deepEqual(
      seen.sort(),
      names.map((name) => [name, name]),
    );
  });
}

test('a request with no id, or an unusable one, gets one id for all of its calls', async (t) => {
  const { call, apis } = await startApp(t);
  await call('/fabrics/1/double', {}, {});
  await call('/fabrics/1', { 'x-request-id': 'x'.repeat(5000) });
  const [find, save, next] = apis.requests.map(({ requestId }) => String(requestId));
  assert.equal(save, find);
  assert.notEqual(next, find);
  assert.match(next, /^[\da-f-]{36}$/);
});

test('shutdown closes the pool', async (t) => {
  const { app, call, apis } = await startApp(t);
  const connected = once(apis.server, 'connection');
  await call('/fabrics/1');
  const [socket] = (await connected) as [Socket];
  const closed = once(socket, 'close');
  const api = app.get<Client>(getClientToken());
  await app.close();
  await assert.rejects(api.get('/fabrics'), /The pool is closed/);
  await closed;
});
