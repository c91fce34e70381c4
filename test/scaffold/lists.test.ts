import { expect, test } from 'vitest';
import { serve, type Received } from '../support/server.js';
import { gives, integer, list, object, oneCall, openapi, parameter, ref, takes, text } from './documents.js';
import { sdkFor } from './workspace.js';

const items = list(ref('Item'));
const Item = object({ id: integer, full_name: text });
const query = (parameters: Record<string, object>) => ({
  parameters: Object.entries(parameters).map(([name, schema]) => parameter('query', name, schema)),
});
const [one, two] = [1, 2].map((id) => [{ id, full_name: `item ${id}` }]);

/** By name: the method, the operation, the pages that are served, and the request for the second. */
const ways: Record<string, [string, object, unknown[], string]> = {
  firstAndMax: [
    'get',
    { ...query({ first: integer, max: integer }), ...gives(items) },
    [one, two, []],
    'GET ?first=1',
  ],
  pageAlone: ['get', { ...query({ page: integer }), ...gives(items) }, [one, two, []], 'GET ?page=2'],
  textOffset: [
    'get',
    { ...query({ limit: integer, offset: { ...text, default: '0' } }), ...gives(items) },
    [one, two, []],
    'GET ?offset=1',
  ],
  sameName: [
    'get',
    { ...query({ cursor: text }), ...gives(object({ messages: items, cursor: text })) },
    [{ messages: one, cursor: 'c' }, { messages: two }],
    'GET ?cursor=c',
  ],
  djangoCursor: [
    'get',
    { ...query({ cursor: text }), ...gives(object({ next: text, previous: text, results: items })) },
    [
      { next: '/djangoCursor?cursor=c', results: one },
      { next: null, results: two },
    ],
    'GET ?cursor=c',
  ],
  tokenInBody: [
    'post',
    {
      ...query({ NextToken: text }),
      ...takes(object({ NextToken: text })),
      ...gives(object({ Items: items, Failures: items, NextToken: text })),
    },
    [{ Items: one, NextToken: 'c' }, { Items: two }],
    'POST  {"NextToken":"c"}',
  ],
  twoTokens: [
    'post',
    {
      ...takes(object({ ExclusiveStartName: text, NextToken: text })),
      ...gives(object({ Items: items, NextToken: text })),
    },
    [{ Items: one, NextToken: 'c' }, { Items: two }],
    'POST  {"NextToken":"c"}',
  ],
  tokenInQuery: [
    'post',
    {
      ...query({ pageToken: text }),
      ...takes(object({ q: text })),
      ...gives(object({ hits: items, nextPageToken: text })),
    },
    [{ hits: one, nextPageToken: 'c' }, { hits: two }],
    'POST ?pageToken=c {}',
  ],
  azure: [
    'post',
    {
      'x-ms-pageable': { nextLinkName: 'odata.nextLink', itemName: 'found' },
      ...gives(object({ value: list(text), found: items })),
    },
    [{ found: one, 'odata.nextLink': '/azure?skip=1' }, { found: two }],
    'GET ?skip=1',
  ],
  speakeasy: [
    'get',
    {
      'x-speakeasy-pagination': {
        type: 'cursor',
        inputs: [{ name: 'since', in: 'parameters', type: 'cursor' }],
        outputs: { results: '$.res.rows', nextCursor: '$.res.more[-1]' },
      },
      ...query({ since: text }),
      ...gives(object({ res: object({ rows: items, more: list(text) }) })),
    },
    [{ res: { rows: one, more: ['b', 'c'] } }, { res: { rows: two, more: [] } }],
    'GET ?since=c',
  ],
};

test('every way of paging reaches page 2, and await still gives what it gave', async () => {
  const paths = Object.entries(ways).map(
    ([name, [method, operation]]) =>
      [`/${name}`, { [method]: { operationId: name, tags: ['mill'], ...operation } }] as const,
  );
  const { run } = await sdkFor(openapi(Object.fromEntries(paths), { Item }));
  const seen = new Map<string, string[]>();
  const { url } = await serve(({ url: path, line }: Received) => {
    const name = /\w+/.exec(path)![0];
    const lines = seen.set(name, [...(seen.get(name) ?? []), line.replace(`/${name}`, '')]).get(name)!;
    return ways[name]![2][(lines.length - 1) % ways[name]![2].length];
  });

  const result = await run(
    `const walks = [${Object.keys(ways)
      .map((name) => `await api.MillApi.${name}().toArray()`)
      .join()}];
    const list: sdk.Item[] = await api.MillApi.firstAndMax();
    const envelope = await api.MillApi.sameName();
    return [walks.map((walk) => walk.map(({ fullName }) => fullName).join()), list.length, envelope.cursor]`,
    url,
  );

  expect(result).toEqual([Object.keys(ways).map(() => 'item 1,item 2'), 1, 'c']);
  expect(Object.keys(ways).map((name) => seen.get(name)![1])).toEqual(
    Object.values(ways).map((way) => way[3]),
  );
  expect(seen.get('firstAndMax')!.at(-1)).toBe('GET ');
});

test.each([
  ['a size alone', { ...query({ limit: integer }), ...gives(items) }],
  ['a token that no response gives', { ...query({ cursor: text }), ...gives(object({ data: items })) }],
  [
    'an offset that is a token',
    {
      parameters: [parameter('query', 'offset', text, { description: 'An opaque token.' })],
      ...gives(items),
    },
  ],
  [
    'two lists that are equally likely',
    { ...query({ cursor: text }), ...gives(object({ cats: items, dogs: items, next_cursor: text })) },
  ],
  ['a count of pages alone', gives(object({ rows: items, page: integer, pages: integer }))],
  ['XML', { ...query({ NextToken: text }), ...gives(text, 'text/xml') }],
])('%s gets no paginator, and a warning that names the entry', async (_, operation) => {
  const { warnings, files } = await sdkFor(oneCall('get', '/p', operation, { Item }));

  expect(warnings).toEqual([expect.stringContaining('set operations["GET /p"].paginate')]);
  expect(files['resources/mill-api.ts']).not.toContain('paginate');
});

test('a list that shows no sign of pages gets no warning', async () => {
  const single = { 'x-ms-pageable': { nextLinkName: null }, ...gives(object({ value: items })) };

  expect((await sdkFor(oneCall('get', '/p', single, { Item }))).warnings).toEqual([]);
  expect((await sdkFor(oneCall('get', '/p', gives(items), { Item }))).warnings).toEqual([]);
});

test('what an operation leaves out is taken from the others, with a warning', async () => {
  const get = (operationId: string, parameters: Record<string, object>, fields: object) => ({
    [`/${operationId}`]: {
      get: {
        operationId,
        tags: ['mill'],
        ...query(parameters),
        ...gives(object({ rows: items, ...fields })),
      },
    },
  });
  const usual = { meta: object({ next_cursor: text }) };
  const counted = { page: integer, pages: integer };
  const paths = {
    ...get('a', { cursor: text }, usual),
    ...get('b', { cursor: text }, usual),
    ...get('c', { cursor: text }, usual),
    ...get('odd', { cursor: text }, { next_cursor: text }),
    ...get('counted', { page: { ...integer, default: 1 } }, counted),
    ...get('noToken', { cursor: text }, { edited_at: { items: {} } }),
    ...get('noPage', {}, counted),
    ...get('nextPage', {}, { meta: object({ page: integer, next_page: integer }) }),
  };
  const { run, warnings } = await sdkFor(openapi(paths, { Item }));
  const { url, lines } = await serve(
    { rows: one, meta: { next_cursor: 'c' } },
    { rows: two },
    { rows: one, page: 1, pages: 2 },
    { rows: two, page: 2, pages: 2 },
    { rows: one, meta: { page: 1, next_page: 2 } },
    { rows: two, meta: { page: 2, next_page: null } },
  );

  const counts = await run(
    `const mill = api.MillApi;
    return [await mill.noToken().toArray(), await mill.noPage().toArray(), await mill.nextPage().toArray()].map((all) => all.length)`,
    url,
  );

  expect([counts, warnings.length]).toEqual([[2, 2, 2], 3]);
  expect(lines().filter((line) => line.includes('?'))).toEqual([
    'GET /noToken?cursor=c',
    'GET /noPage?page=1',
    'GET /noPage?page=2',
    'GET /nextPage?page=2',
  ]);
});
