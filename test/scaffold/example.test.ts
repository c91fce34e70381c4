import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { restock } from '../../examples/generated-sdk/restock.js';
import { reply, serve } from '../support/server.js';
import { kyrie } from './workspace.js';

test("the example's SDK is up to date", async () => {
  const example = fileURLToPath(new URL('../../examples/generated-sdk', import.meta.url));

  const { code, stderr } = await kyrie('generate', '--config', `${example}/kyrie.config.json`, '--check');

  expect([code, stderr]).toEqual([0, '']);
});

test('the example makes the requests that the guide shows', async () => {
  const silk = { id: 1, bolt: { width_cm: 90, length_m: 40 } };
  const { url, lines, requests } = await serve({ data: [silk], next_cursor: 'c' }, reply(204), { data: [] });

  await restock({ baseUrl: `${url}/v1`, token: 't' });

  expect(lines()).toEqual([
    'GET /v1/fabrics?fibre=silk',
    'PATCH /v1/fabrics/1 {"bolt":{"width_cm":90,"length_m":50}}',
    'GET /v1/fabrics?fibre=silk&cursor=c',
  ]);
  expect(requests[0]?.headers.authorization).toBe('Bearer t');
});
