import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { gives, instant, integer, list, object, openapi, ref, takes, text } from './documents.js';
import { sdkFor } from './workspace.js';

const answers = (content: object) => ({ tags: ['mill'], responses: { 200: { description: '', content } } });
const events = (body: string) => reply(200, body, { 'content-type': 'text/event-stream' });

test('streams are Streamed methods, and OpenAPI 3.2 is read', async () => {
  const data = { type: 'string', contentMediaType: 'application/json', contentSchema: ref('Delta') };
  const querystring = (mediaType: string) => ({
    parameters: [
      {
        in: 'querystring',
        name: 'filter',
        content: { [mediaType]: { schema: object({ min_price: integer }) } },
      },
    ],
  });
  const found = { tags: ['mill'], ...gives(list(text)) };
  const paths = {
    '/chat': {
      post: {
        operationId: 'chat',
        description: 'A stream ends with `data: [DONE]`.',
        ...takes(object({ prompt: text, stream: { type: 'boolean' } })),
        ...answers({
          'application/json': { schema: ref('Delta') },
          'text/event-stream': { schema: ref('Delta') },
        }),
      },
    },
    '/events': {
      get: {
        operationId: 'events',
        ...answers({ 'text/event-stream': { itemSchema: object({ event: text, data }) } }),
      },
    },
    '/log': {
      get: { operationId: 'log', ...answers({ 'application/jsonl': { itemSchema: ref('Delta') } }) },
    },
    '/search': {
      query: { operationId: 'search', ...takes(object({ q: text })), ...found },
      get: { operationId: 'byForm', ...querystring('application/x-www-form-urlencoded'), ...found },
      additionalOperations: {
        PURGE: { operationId: 'byJson', ...querystring('application/json'), ...found },
      },
    },
  };
  const { run, warnings, operations } = await sdkFor({
    ...openapi(paths, { Delta: object({ sent_at: instant }) }),
    openapi: '3.2.0',
  });
  const delta = '{"sent_at":"2030-01-15T00:00:00Z"}';
  const { url, lines } = await serve(
    events(`data: ${delta}\n\ndata: [DONE]\n\n`),
    events(`event: a\ndata: ${delta}\n\n`),
    `${delta}\n`,
    delta,
    [],
  );

  const years = await run(
    `const deltas: sdk.Delta[] = [];
    for (const open of [() => api.MillApi.chatStream({ prompt: 'hi' }), api.MillApi.events, api.MillApi.log])
      for await (const delta of open()) deltas.push(delta);
    deltas.push(await api.MillApi.chat({ prompt: 'hi' }));
    await api.MillApi.search({ q: 'silk' });
    await api.MillApi.byForm({ minPrice: 5 });
    await api.MillApi.byJson({ filter: { minPrice: 5 } });
    return deltas.map(({ sentAt }) => sentAt?.getUTCFullYear())`,
    url,
  );

  expect([warnings, years, operations[0]?.streamMember]).toEqual([
    [],
    [2030, 2030, 2030, 2030],
    'chatStream',
  ]);
  expect(lines()).toEqual([
    'POST /chat {"stream":true,"prompt":"hi"}',
    'GET /events',
    'GET /log',
    'POST /chat {"prompt":"hi"}',
    'QUERY /search {"q":"silk"}',
    'GET /search?min_price=5',
    'PURGE /search?%7B%22min_price%22%3A5%7D',
  ]);
});
