import * as fc from 'fast-check';
import { DecodeError, NetworkError, type ClientOptions } from 'kyrie';
import { ndjson, sse, type SseOptions } from 'kyrie/streams';
import { describe, expect, test } from 'vitest';
import { drain, inChunks, method } from './support.js';

const events = (body: string, options: SseOptions = {}, client: ClientOptions = {}) =>
  drain(
    method(
      { stream: sse(options), returns: 'json' },
      { ...inChunks([body], 'text/event-stream'), ...client },
    )(),
  );
const lines = (body: string, client: ClientOptions = {}) =>
  drain(
    method(
      { stream: ndjson(), returns: 'json' },
      { ...inChunks([body], 'application/x-ndjson'), ...client },
    )(),
  );

test('gives the same items for any text, line break, encoding and division into chunks', async () => {
  const encoders = {
    utf8: (text: string) => Buffer.from(text),
    marked: (text: string) => Buffer.from(`\uFEFF${text}`),
    utf16le: (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    utf16be: (text: string) => Buffer.from(text, 'utf16le').swap16(),
  };
  const property = fc.property(
    fc.array(fc.record({ text: fc.string({ unit: 'grapheme' }) })),
    fc.constantFrom('sse\n', 'sse\r\n', 'sse\r', 'ndjson\n', 'ndjson\r\n'),
    fc.constantFrom(...Object.values(encoders)),
    fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 }),
    async (items, kind, encode, sizes) => {
      const [isSse, end] = [kind.startsWith('sse'), kind.replace(/\w+/, '')];
      const write = (json: string) => (isSse ? `: ping${end}data: {${end}data:${json.slice(1)}${end}` : json);
      const bytes = encode(items.map((item) => write(JSON.stringify(item)) + end).join(''));
      const chunks = [];
      for (let at = 0; at < bytes.length; at += chunks.at(-1)!.length) {
        chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]!));
      }
      const stream = method({ stream: isSse ? sse() : ndjson(), returns: 'json' }, inChunks(chunks, ''))();
      expect(await drain(stream)).toEqual({ items });
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test.each([
  ['application/x-ndjson', [0x22, 0xe9, 0x22, 10], 'é'],
  ['application/x-ndjson; charset=ISO-8859-1', [0x22, 0xc3, 0xa9, 0x22, 10], 'é'],
  ['application/x-ndjson; charset=windows-1251', [0x22, 0xe9, 0x22, 10], 'й'],
])('decodes %s as a whole body would be', async (type, bytes, text) => {
  const stream = method({ stream: ndjson(), returns: 'json' }, inChunks([Uint8Array.from(bytes)], type))();
  expect(await drain(stream)).toEqual({ items: [text] });
});

describe('sse', () => {
  test('skips comments, empty data and other fields, and keeps falsy items', async () => {
    const body =
      ': hi\n\nretry: 5\n\ndata:\n\nid: 1\nevent: a\nx: y\ndata: 0\n\ndata: null\n\ndata: ""\n\n: bye';
    expect(await events(body)).toEqual({ items: [0, null, ''] });
  });

  test.each(['[DONE]\n\ndata: 2\n\n', '[DONE]\n', '[DONE]'])('ends at until, in %j', async (end) => {
    expect(await events(`data: 1\n\ndata: ${end}`, { until: '[DONE]' })).toEqual({ items: [1] });
  });

  test.each([
    ['data: 1\n\n', { until: '[DONE]' }, 'before [DONE]'],
    ['data: 1\n\ndata: 23', {}, 'in the middle of an event'],
    ['data: 1\n\ndata: 2\n', {}, 'in the middle of an event'],
    ['data: 1\n\nda', {}, 'in the middle of an event'],
    ['data: 1\n\nevent: delta\n', {}, 'in the middle of an event'],
  ])('takes %j with %j for a cut stream', async (body, options, where) => {
    const { items, error } = await events(body, options);
    expect(items).toEqual([1]);
    expect(error).toBeInstanceOf(NetworkError);
    expect(error!.message).toBe(
      `Chat.complete: POST https://api.example.com/chat → the stream ended ${where}`,
    );
  });

  const named = 'event: ping\ndata: pong\n\nid: 7\nevent: delta\ndata: 1\n\ndata: 2\n\n';

  test('picks events by name', async () => {
    expect(await events(named, { events: ['delta'] })).toEqual({ items: [1] });
    expect(await events(named, { events: ['message'] })).toEqual({ items: [2] });
    expect((await events(named)).error!.message).toMatch(/"ping" event is not valid JSON.*events.*: pong$/);
  });

  test('gives names and ids in an envelope', async () => {
    expect((await events(named, { envelope: true })).items).toEqual([
      { event: 'ping', id: undefined, data: 'pong' },
      { event: 'delta', id: '7', data: 1 },
      { event: 'message', id: '7', data: 2 },
    ]);
  });

  test('gives text as it is', async () => {
    const client = inChunks(['data:  a\ndata: b\n\ndata:\n\ndata: 1\n\n'], 'text/event-stream');
    expect(await drain(method({ stream: sse(), returns: 'text' }, client)())).toEqual({
      items: [' a\nb', '', '1'],
    });
  });

  test('throws an error event, unless it was asked for', async () => {
    const body = 'data: 1\n\nevent: error\ndata: "overloaded"\n\n';
    for (const options of [{}, { events: ['message'] }]) {
      const { items, error } = await events(body, options);
      expect(items).toEqual([1]);
      expect(error!.message).toMatch(/sent an error event.*overloaded/);
    }
    expect(await events(body, { events: ['message', 'error'] })).toEqual({ items: [1, 'overloaded'] });
  });

  test.each(['application/json', 'text/event-stream'])('refuses a JSON body labelled %s', async (type) => {
    const { error } = await events('', { until: '[DONE]' }, inChunks(['{"text":"whole"}'], type));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error!.message).toContain(
      `expected server-sent events, but the body (${type}) starts with: {"text"`,
    );
  });

  test('bounds an event of many lines, and not the stream', async () => {
    const client = { maxResponseSize: 30 };
    expect((await events('data: 1\n\n'.repeat(50), {}, client)).items).toHaveLength(50);
    const { error } = await events(`data: [\n${'data: 1,\n'.repeat(9)}`, {}, client);
    expect(error!.message).toContain('an item is larger than maxResponseSize, 30 bytes');
  });
});

describe('ndjson', () => {
  test('skips blank lines, needs no last line break, and keeps large integers', async () => {
    expect(await lines('\n1\r\n \n\x1e[2]\nfalse\n9007199254740993')).toEqual({
      items: [1, [2], false, 9007199254740993n],
    });
  });

  test('reads a body of one byte', async () => {
    expect(await lines('1')).toEqual({ items: [1] });
  });

  test('takes half an item at the end for a cut stream', async () => {
    const { items, error } = await lines('1\n{"text":"ha');
    expect(items).toEqual([1]);
    expect(error).toBeInstanceOf(NetworkError);
  });

  test.each(['{"a":\n2\n', '<html>Sign in</html>'])('refuses %j, after the items before it', async (rest) => {
    const { items, error } = await lines(`1\n${rest}`);
    expect(items).toEqual([1]);
    expect(error).toBeInstanceOf(DecodeError);
    expect(error!.message).toContain(`a line is not valid JSON: ${rest.split('\n')[0]}`);
  });

  test('counts an item in bytes', async () => {
    expect(await lines('"éééé"\n"éééé"\n', { maxResponseSize: 10 })).toEqual({ items: ['éééé', 'éééé'] });
    expect((await lines('"ééééé"\n', { maxResponseSize: 10 })).error).toBeInstanceOf(DecodeError);
  });
});
