import { createReadStream } from 'node:fs';
import { createClient, ParamError, type ArrayFormat } from 'kyrie';
import { expect, test } from 'vitest';
import { partsOf } from '../support/parts.js';
import { failure, serve } from '../support/server.js';

async function post(
  body: object,
  format: 'form' | 'multipart' | undefined,
  arrayFormat: ArrayFormat = 'repeat',
) {
  const { url, requests } = await serve({});
  await createClient({ baseUrl: url, arrayFormat }).post('/x', { body, format });
  return requests[0]!;
}

test.each<[string, unknown[], string]>([
  ['one row', [{ a: [1, 2], b: 3 }], 'r[][a][]=1&r[][a][]=2&r[][b]=3'],
  [
    'rows with the same keys',
    [
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ],
    'r[][a]=1&r[][b]=2&r[][a]=3&r[][b]=4',
  ],
  ['a later row with more keys', [{ t: 'new' }, { id: 5, t: 'old' }], 'r[][t]=new&r[][t]=old&r[][id]=5'],
  [
    'rows that begin with a list',
    [
      { l: [1], t: 1 },
      { l: [2], t: 2 },
    ],
    'r[][t]=1&r[][l][]=1&r[][t]=2&r[][l][]=2',
  ],
  [
    'rows with no key in common',
    [{ t: 'new' }, { id: 5, gone: true }],
    'r[0][t]=new&r[1][id]=5&r[1][gone]=true',
  ],
  ['lists in a list', [[1, 2], [3]], 'r[0][]=1&r[0][]=2&r[1][]=3'],
])("'brackets' keeps rows apart, in a form and a query: %s", async (_, r, expected) => {
  expect(decodeURIComponent((await post({ r }, 'form', 'brackets')).text)).toBe(expected);

  const { url, requests } = await serve({});
  await createClient({ baseUrl: url, arrayFormat: 'brackets' }).get('/x', { query: { r } });
  expect(decodeURIComponent(requests[0]!.url)).toBe(`/x?${expected}`);
});

const bytes = new TextEncoder().encode('--abcdef--');

test.each([
  ['a Buffer', Buffer.from('abcdef')],
  ['part of a typed array', bytes.subarray(2, 8)],
  ['a DataView', new DataView(bytes.buffer, 2, 6)],
  ['an ArrayBuffer', bytes.buffer.slice(2, 8)],
])('%s is one file, alone, nested or in a list', async (_, value) => {
  const request = await post({ a: value, b: { c: value }, d: [value, value] }, 'multipart');
  expect(partsOf(request)).toEqual(
    ['a', 'b[c]', 'd', 'd'].map((name) => `${name}=abcdef (blob, application/octet-stream)`),
  );
});

test('files in a Set or a Map make the body multipart', async () => {
  const file = new File(['x'], 'x.txt', { type: 'text/plain' });
  expect(partsOf(await post({ a: new Set([file]) }, undefined))).toEqual(['a=x (x.txt, text/plain)']);
  expect(partsOf(await post({ a: new Map([['b', file]]) }, undefined))).toEqual([
    'a[b]=x (x.txt, text/plain)',
  ]);
});

test.each<[string, () => object, 'form' | 'multipart']>([
  ['"a" is an object (Uint8Array)', () => ({ a: Buffer.from('x') }), 'form'],
  ['"a" is a stream', () => ({ a: createReadStream(import.meta.filename).destroy() }), 'multipart'],
  ['"a" is a stream', () => ({ a: new Blob(['x']).stream() }), 'multipart'],
  ['"a" has an empty item', () => ({ a: [{ b: 1 }, {}] }), 'form'],
])('a form is refused where %s', async (message, body, format) => {
  const error = await failure(post(body(), format));
  expect(error).toBeInstanceOf(ParamError);
  expect(error.message).toContain(message);
});
