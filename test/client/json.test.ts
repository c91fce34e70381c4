import * as fc from 'fast-check';
import { createClient, DecodeError } from 'kyrie';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../support/server.js';

async function echoing(options = {}) {
  const { url, requests } = await serve(({ text }) => text);
  const api = createClient({ baseUrl: url, ...options });
  return { requests, echo: async (body: unknown) => (await api.post('/x', { body })).data };
}

test.each<[string, unknown]>([
  ['9007199254740991', 9007199254740991],
  ['9007199254740992', 9007199254740992n],
  ['[-9007199254740993, 1.5, 1e21, 12345678901234567.5]', [-9007199254740993n, 1.5, 1e21, 12345678901234568]],
  [
    '{"9007199254740993":"\\"9007199254740993","n":9007199254740993}',
    { '9007199254740993': '"9007199254740993', n: 9007199254740993n },
  ],
])('reads %s', async (text, expected) => {
  expect(await (await echoing()).echo(text)).toEqual(expected);
});

test('any data with big integers comes back as it went', async () => {
  const { echo } = await echoing();
  const big = fc.bigInt({ min: 2n ** 53n, max: 10n ** 400n }).chain((n) => fc.constantFrom(n, -n));
  const lookalike = fc.tuple(fc.constantFrom('', '"', '\\', '\\"', ':'), big).map((parts) => parts.join(''));
  const text = fc.oneof(fc.string({ unit: 'binary' }), lookalike);
  const fraction = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const leaf = fc.oneof(big, text, fc.maxSafeInteger(), fraction, fc.boolean(), fc.constant(null));
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('data'), { maxLength: 4 }),
      fc.dictionary(text, tie('data'), { maxKeys: 4 }),
    ),
  }));
  const survives = fc.property(data, async (value) => {
    expect(await echo([value])).toEqual([value]);
  });
  await fc.assert(survives, { seed: 2, numRuns: 100 });
});

test("a bigint keeps its digits despite an application's toJSON", async () => {
  Reflect.set(BigInt.prototype, 'toJSON', () => 'lost');
  onTestFinished(() => void Reflect.deleteProperty(BigInt.prototype, 'toJSON'));
  const { echo, requests } = await echoing();
  await echo({ id: 9007199254740993n });
  expect(requests[0]!.text).toBe('{"id":9007199254740993}');
});

test('sets, maps and toJSON are written as data', async () => {
  const { echo } = await echoing();
  const body = { set: new Set([1]), map: new Map([['a', 2]]), own: { toJSON: () => 3n }, at: new Date(0) };
  expect(await echo(body)).toEqual({ set: [1], map: { a: 2 }, own: 3, at: '1970-01-01T00:00:00.000Z' });
});

test('__proto__ stays a key', async () => {
  const data = await (await echoing()).echo('{"__proto__":{"id":9007199254740993}}');
  expect(Object.getPrototypeOf(data)).toBe(Object.prototype);
  expect(Object.keys(data as object)).toEqual(['__proto__']);
});

test('depth and digits have limits', async () => {
  const { echo } = await echoing();
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  expect(JSON.stringify(await echo(nested(500)))).toBe(nested(500));
  await expect(echo(nested(501))).rejects.toThrow('nested more than 500 deep');
  await expect(echo('9'.repeat(4097))).rejects.toThrow(DecodeError);
});

test('own codecs replace both', async () => {
  const { echo } = await echoing({ stringifyJson: () => '[1]', parseJson: (text: string) => `read ${text}` });
  expect(await echo({})).toBe('read [1]');
});

test('reads a string of 24 MB beside an integer past 2^53', async () => {
  const { url } = await serve(`["${'a\\"\\\\1'.repeat(4_000_000)}",9007199254740993]`);
  const { data } = await createClient({ baseUrl: url }).get<[string, bigint]>('/x');
  expect([data[0].length, data[1]]).toEqual([16_000_000, 9007199254740993n]);
});
