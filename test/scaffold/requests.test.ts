import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import {
  file,
  gives,
  givesNothing,
  integer,
  list,
  object,
  oneCall,
  openapi,
  parameter,
  takes,
  text,
} from './documents.js';
import { sdkFor } from './workspace.js';

/** The request that `MillApi.weave(params)` makes. */
async function requestOf(document: object, params: string) {
  const { run } = await sdkFor(document);
  const { url, requests } = await serve(reply(204));
  await run(`await api.MillApi.weave(${params})`, url);
  return requests[0]!;
}

test('parameters are spelt in their style and sent in their place', async () => {
  const [numbers, pair] = [list(integer), object({ a: integer, b_c: integer })];
  const parameters = [
    parameter('path', 'ids', numbers),
    parameter('path', 'file-path', text, { 'x-multi-segment': true }),
    parameter('query', 'each', numbers),
    parameter('query', 'csv', numbers, { explode: false }),
    parameter('query', 'pipes', numbers, { style: 'pipeDelimited' }),
    parameter('query', 'deep', pair, { style: 'deepObject' }),
    parameter('query', 'flat', pair),
    parameter('query', 'day', { ...text, format: 'date' }),
    parameter('query', 'ids'),
    parameter('query', 'api-version', { enum: ['v2'] }, { required: true }),
    { in: 'query', name: 'where', content: { 'application/json': { schema: pair } } },
    parameter('header', 'X-Trace'),
    parameter('cookie', 'session'),
  ];
  const {
    url,
    headers,
    text: body,
  } = await requestOf(
    oneCall('post', '/p/{ids}/{file-path}', { parameters }),
    `{ ids: [1, 2], filePath: 'a b/c', each: [1, 2], csv: [1, 2], pipes: [1, 2], deep: { bC: 1 }, flat: { a: 1 },
      day: '2020-01-02', idsQuery: 'q', where: { bC: 1 }, xTrace: 't', session: 's' }`,
  );

  const [path, query] = url.split('?');
  expect(path).toBe('/p/1,2/a%20b/c');
  expect(decodeURIComponent(query!).split('&').sort()).toEqual(
    [
      'each=1',
      'each=2',
      'csv=1,2',
      'pipes=1|2',
      'deep[b_c]=1',
      'a=1',
      'day=2020-01-02',
      'ids=q',
      'api-version=v2',
      'where={"b_c":1}',
    ].sort(),
  );
  expect([headers['x-trace'], headers.cookie, body]).toEqual(['t', 'session=s', '']);
});

test.each([
  [
    'fields beside a query',
    'post',
    takes(object({ full_name: text, id: text })),
    `{ id: 1, q: 'x', fullName: 'a', idField: 'b' }`,
    'application/json',
    '{"full_name":"a","id":"b"}',
  ],
  ['no fields', 'post', takes(object({ name: text })), `{ id: 1, q: 'x' }`, 'application/json', '{}'],
  [
    'a list',
    'put',
    takes(list(object({ full_name: text }))),
    `{ id: 1, q: 'x', body: [{ fullName: 'a' }] }`,
    'application/json',
    '[{"full_name":"a"}]',
  ],
  ['a JSON string', 'put', takes(text), `{ id: 1, q: 'x', body: 'a' }`, 'application/json', '"a"'],
  [
    'an object, with DELETE',
    'delete',
    takes(object({ why: text })),
    `{ id: 1, q: 'x', body: { why: 'a' } }`,
    'application/json',
    '{"why":"a"}',
  ],
  [
    'a form',
    'post',
    takes(object({ a_b: list(text) }), 'application/x-www-form-urlencoded'),
    `{ id: 1, q: 'x', aB: ['c', 'd'] }`,
    'application/x-www-form-urlencoded',
    'a_b=c&a_b=d',
  ],
  [
    'XML',
    'post',
    takes(object({ a: text }), 'application/xml'),
    `{ id: 1, q: 'x', body: '<a/>' }`,
    'application/xml',
    '<a/>',
  ],
  [
    'bytes',
    'put',
    takes(file, 'image/png'),
    `{ id: 1, q: 'x', body: new Blob(['png']) }`,
    'image/png',
    'png',
  ],
])('a body of %s', async (_, method, body, params, mediaType, sent) => {
  const parameters = [parameter('path', 'id', integer), parameter('query', 'q')];
  const request = await requestOf(oneCall(method, '/p/{id}', { parameters, ...body }), params);

  expect([request.url, request.headers['content-type'], request.text]).toEqual(['/p/1?q=x', mediaType, sent]);
});

test('a multipart body holds files, text, and objects as JSON', async () => {
  const form = object({ photo: file, alt_text: text, meta: object({ width: integer }) });
  const { headers, bytes } = await requestOf(
    oneCall('post', '/p', takes(form, 'multipart/form-data')),
    `{ photo: new File(['png'], 'a.png'), altText: 'silk', meta: { width: 2 } }`,
  );

  const parts = bytes
    .toString()
    .split(`--${headers['content-type']!.split('=')[1]!}`)
    .slice(1, -1);
  expect(
    parts.map((part) =>
      /name="(\w+)".*\r\n\r\n(.*)\r\n/s.exec(part.replace(/; filename="a.png"/, ''))?.slice(1),
    ),
  ).toEqual([
    ['photo', 'png'],
    ['alt_text', 'silk'],
    ['meta', '{"width":2}'],
  ]);
});

test('Swagger 2.0 forms and collection formats are understood', async () => {
  const parameters = [
    { in: 'query', name: 'tags', type: 'array', items: text },
    { in: 'formData', name: 'size', type: 'array', items: integer, collectionFormat: 'multi' },
  ];
  const paths = { '/p': { post: { operationId: 'weave', tags: ['mill'], parameters, ...givesNothing } } };
  const { line } = await requestOf({ swagger: '2.0', paths }, `{ tags: ['a', 'b'], size: [1, 2] }`);

  expect(line).toBe('POST /p?tags=a,b size=1&size=2');
});

test('every kind of response is returned as what it is', async () => {
  const maybe = { responses: { ...gives(object({ full_name: text })).responses, ...givesNothing.responses } };
  const { run } = await sdkFor(
    openapi({
      '/p/csv': { get: gives(text, 'text/csv') },
      '/p/pdf': { get: gives(file, 'application/pdf') },
      '/p/maybe': { get: maybe },
      '/p/undescribed': { get: { responses: { 200: { description: '' } } }, head: givesNothing },
    }),
  );
  const plain = (body: string) => reply(200, body, { 'content-type': 'text/plain' });
  const { url, requests } = await serve(
    plain('a,b'),
    plain('pdf'),
    { full_name: 'a' },
    reply(204),
    plain('OK'),
    reply(204, undefined, { etag: 'e' }),
  );

  const results = await run(
    `const { PApi } = api;
    return [
      (await PApi.getPCsv()).toUpperCase(),
      await (await PApi.getPPdf()).text(),
      (await PApi.getPMaybe())?.fullName,
      await PApi.getPMaybe(),
      (await PApi.getPUndescribed()).data,
      (await PApi.headPUndescribed()).headers.get('etag'),
    ]`,
    url,
  );

  expect(results).toEqual(['A,B', 'pdf', 'a', undefined, 'OK', 'e']);
  expect([requests[0]?.headers.accept, requests[1]?.headers.accept, requests[5]?.method]).toEqual([
    'text/csv',
    'application/pdf',
    'HEAD',
  ]);
});
