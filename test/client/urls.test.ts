import * as fc from 'fast-check';
import { createClient, DefinitionError, ParamError, type ClientOptions } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { failure, serve } from '../support/server.js';

async function urlFor(query: object, options: ClientOptions = {}) {
  const { url, requests } = await serve({});
  await createClient({ baseUrl: url, ...options }).get('/x', { query });
  return requests[0]!.url;
}

describe('paths', () => {
  test.each([
    ['/v1', '/fabrics', '/v1/fabrics'],
    ['/v1/', '/fabrics', '/v1/fabrics'],
    ['/v1', 'fabrics/', '/v1/fabrics/'],
    ['/v1', '', '/v1'],
    ['/v1', '?a=1', '/v1?a=1'],
    ['/v1?tenant=a', '/fabrics?b=2', '/v1/fabrics?tenant=a&b=2'],
    ['/v1', '//localhost/x', '/v1/localhost/x'],
    ['', 'jobs:cancel', '/jobs:cancel'],
  ])('base %j and path %j make %j', async (base, path, expected) => {
    const { url, lines } = await serve({});
    await createClient({ baseUrl: url + base }).get(path);
    expect(lines()).toEqual([`GET ${expected}`]);
  });

  test('without a base URL a path must be absolute', async () => {
    const { url, lines } = await serve({});
    await createClient().get(`${url}/x`);
    expect(lines()).toEqual(['GET /x']);
    await expect(createClient().get('/x')).rejects.toThrow(/relative, and the client has no baseUrl/);
  });

  test.each(['', 'api.example.com', 'localhost:3000', 'ftp://ann:hunter22@example.com'])(
    'the base URL %j is refused without being quoted',
    (baseUrl) => {
      expect(() => createClient({ baseUrl })).toThrow(
        new DefinitionError('baseUrl must be a whole URL that starts with http:// or https://'),
      );
    },
  );
});

describe('queries', () => {
  test.each<[object, string]>([
    [{ q: 'a b+c&d=é#' }, 'q=a%20b%2Bc%26d%3D%C3%A9%23'],
    [{ ids: [] }, 'ids='],
    [{ a: undefined, b: null, c: false, d: 0, e: '' }, 'b=&c=false&d=0&e='],
    [{ id: 9007199254740993n }, 'id=9007199254740993'],
    [{ filter: { size: { gte: 2 } } }, 'filter%5Bsize%5D%5Bgte%5D=2'],
    [{ since: new Date(0) }, 'since=1970-01-01T00%3A00%3A00.000Z'],
    [{ or: [{ a: 1 }, { a: 2 }] }, 'or%5B0%5D%5Ba%5D=1&or%5B1%5D%5Ba%5D=2'],
    [{ ids: new Set([1, 2]) }, 'ids=1&ids=2'],
    [{ back: new URL('http://localhost/a') }, 'back=http%3A%2F%2Flocalhost%2Fa'],
    [{ half: '\ud83d' }, 'half=%EF%BF%BD'],
    [new Map([['a', 1]]), 'a=1'],
  ])('%o is ?%s', async (query, expected) => {
    expect(await urlFor(query)).toBe(`/x?${expected}`);
  });

  test.each([
    ['repeat', 'ids=1&ids=a%2Cb&f%5Bx%5D=1'],
    ['brackets', 'ids%5B%5D=1&ids%5B%5D=a%2Cb&f%5Bx%5D=1'],
    ['indices', 'ids%5B0%5D=1&ids%5B1%5D=a%2Cb&f%5Bx%5D=1'],
    ['comma', 'ids=1,a%2Cb&f%5Bx%5D=1'],
  ] as const)('arrayFormat %s', async (arrayFormat, expected) => {
    expect(await urlFor({ ids: [1, 'a,b'], f: { x: 1 } }, { arrayFormat })).toBe(`/x?${expected}`);
  });

  test('a function writes the whole query', async () => {
    expect(await urlFor({ a: 1, b: 2 }, { arrayFormat: (query) => Object.keys(query).join(';') })).toBe(
      '/x?a;b',
    );
  });

  test('URLSearchParams keep their names and order', async () => {
    expect(await urlFor(new URLSearchParams('a=1&b=x+y&a=2'), { arrayFormat: 'brackets' })).toBe(
      '/x?a=1&b=x%20y&a=2',
    );
  });

  test('a key replaces the same key in the path, and leaves the rest as written', async () => {
    const { url, lines } = await serve({});
    await createClient({ baseUrl: url }).get('/x?page=1&q=a+b&flag', { query: { page: 2 } });
    expect(lines()).toEqual(['GET /x?q=a+b&flag&page=2']);
  });

  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;

  test.each<[string, object]>([
    ['"n" is NaN', { n: NaN }],
    ['"at" is Invalid Date', { at: new Date('never') }],
    ['"f" is a function', { f: () => 1 }],
    ['"id" is an object (Promise)', { id: Promise.resolve(1) }],
    ['"name" is an object (RegExp)', { name: /silk/ }],
    ['"loop" refers to itself', { loop: cycle }],
    ['made from an object', [['a', 1]]],
  ])('nothing is sent where %s', async (message, query) => {
    const { url, requests } = await serve({});
    const error = await failure(createClient({ baseUrl: url }).get('/x', { query }));
    expect(error).toBeInstanceOf(ParamError);
    expect(error.message).toContain(message);
    expect(requests).toEqual([]);
  });

  test('any names and values reach the server unchanged', async () => {
    const { url, requests } = await serve({});
    const api = createClient({ baseUrl: url });
    const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
    const queries = fc.dictionary(text, fc.oneof(text, fc.array(text, { minLength: 1 })));
    const arrives = fc.property(queries, async (query) => {
      await api.get('/x', { query });
      const pairs = Object.entries(query).flatMap(([key, values]) =>
        [values].flat().map((value) => [key, value]),
      );
      expect([...requests.at(-1)!.query]).toEqual(pairs);
      expect(requests.at(-1)!.url).toMatch(/^\/x(\?[^+ ]*)?$/);
    });
    await fc.assert(arrives, { seed: 1, numRuns: 100 });
  });
});
