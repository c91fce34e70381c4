import { Readable } from 'node:stream';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { DecodeError, NetworkError, ParamError, type Progress, type RequestOptions } from 'kyrie';
import { describe, expect, test } from 'vitest';
import { failure, reply, serve, type Received } from '../support/server.js';
import { abandoned, connect, dieMidBody, overEachTransport, stallMidBody } from './transports.js';

const formOf = ({ bytes, headers }: Received) =>
  new Response(new Uint8Array(bytes), { headers: { 'content-type': headers['content-type']! } }).formData();

overEachTransport('request bodies', (connect) => {
  const form = 'application/x-www-form-urlencoded';

  test.each<[string, () => RequestOptions, string | undefined, string]>([
    ['nothing', () => ({}), undefined, ''],
    ['data', () => ({ body: { a: null, b: undefined, é: [1n] } }), 'application/json', '{"a":null,"é":[1]}'],
    ['false', () => ({ body: false }), 'application/json', 'false'],
    ['text', () => ({ body: 'grüß' }), 'text/plain;charset=UTF-8', 'grüß'],
    ['empty text', () => ({ body: '' }), 'text/plain;charset=UTF-8', ''],
    ['text as JSON', () => ({ body: 'a', format: 'json' }), 'application/json', '"a"'],
    ['bytes', () => ({ body: Buffer.from('xabc').subarray(1) }), 'application/octet-stream', 'abc'],
    ['a blob', () => ({ body: new Blob(['a,b'], { type: 'text/csv' }) }), 'text/csv', 'a,b'],
    ['search params', () => ({ body: new URLSearchParams({ a: 'b c' }) }), form, 'a=b+c'],
    ['a form', () => ({ body: { a: { b: 'c d' } }, format: 'form' }), form, 'a%5Bb%5D=c%20d'],
    [
      'a merge patch',
      () => ({ body: { a: null }, format: 'merge-patch' }),
      'application/merge-patch+json',
      '{"a":null}',
    ],
    ['a web stream', () => ({ body: new Blob(['abc']).stream() }), 'application/octet-stream', 'abc'],
    [
      'a Node stream',
      () => ({ body: Readable.from(['a', Buffer.from('b')]) }),
      'application/octet-stream',
      'ab',
    ],
  ])('sends %s', async (_, options, type, text) => {
    const { url, requests } = await serve({});
    await connect(url).post('/x', options());
    expect([requests[0]!.headers['content-type'], requests[0]!.text]).toEqual([type, text]);
  });

  test('a file makes the body multipart, whatever the headers say', async () => {
    const { url, requests } = await serve({});
    const file = new File([new Uint8Array([0, 255, 13, 10])], 'sw"atch é.png', { type: 'image/png' });
    await connect(url).post('/x', {
      body: { tags: ['a', 'b'], photo: { file } },
      headers: { 'content-type': 'multipart/form-data' },
    });
    const received = await formOf(requests[0]!);
    const sent = received.get('photo[file]') as File;
    expect(received.getAll('tags')).toEqual(['a', 'b']);
    expect([sent.name, sent.type, await sent.arrayBuffer()]).toEqual([
      file.name,
      file.type,
      await file.arrayBuffer(),
    ]);
  });

  test('progress is reported both ways, and a listener that throws does no harm', async () => {
    const text = 'x'.repeat(200_000);
    const { url, requests } = await serve(
      reply(200, text, { 'content-type': 'text/plain', 'content-length': '200000' }),
    );
    const seen: Record<string, Progress> = {};
    const note = (way: string) => (progress: Progress) => {
      seen[way] = progress;
      throw new Error('listener');
    };
    const { data } = await connect(url).post('/x', {
      body: text,
      onUploadProgress: note('up'),
      onDownloadProgress: note('down'),
    });
    const whole = { percent: 1, totalBytes: 200_000, transferredBytes: 200_000 };
    expect(seen).toEqual({ up: whole, down: whole });
    expect([data, requests[0]!.text, requests[0]!.headers['content-length']]).toEqual([text, text, '200000']);
  });
});

describe('request bodies', () => {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;
  const locked = new Blob(['a']).stream();
  locked.getReader();

  test.each<[string, RequestOptions]>([
    ['"price" is NaN', { body: { price: NaN } }],
    ['"due" is Invalid Date', { body: { due: new Date('never') } }],
    ['"owner" is an object (Promise)', { body: { owner: Promise.resolve(1) } }],
    ['"photo" is an object (Uint8Array)', { body: { photo: new Uint8Array(2) } }],
    ['The body is a function', { body: () => 1 }],
    ['circular', { body: cycle }],
    ["can't be written", { body: JSON.parse('['.repeat(100_000) + ']'.repeat(100_000)) }],
    ['read already', { body: locked }],
    ["A file can't be sent in the format 'json'", { body: { file: new Blob() }, format: 'json' }],
    ['made from an object', { body: [1], format: 'form' }],
    [
      "set format: 'form'",
      { body: { a: 1 }, headers: { 'content-type': 'application/x-www-form-urlencoded' } },
    ],
  ])('nothing is sent where: %s', async (message, options) => {
    const { url, requests } = await serve({});
    const error = await failure(connect(url).post('/x', options));
    expect(error).toBeInstanceOf(ParamError);
    expect(error.message).toContain(message);
    expect(requests).toEqual([]);
  });

  test('a GET takes none', async () => {
    const { url } = await serve({});
    await expect(connect(url).get('/x', { body: {} })).rejects.toThrow("A GET request can't have a body");
  });

  test("a client's content type speaks for plain JSON only", async () => {
    const { url, requests } = await serve({});
    const api = connect(url, { headers: { 'Content-Type': 'application/vnd.api+json' } });
    await api.post('/x', { body: {} });
    await api.patch('/x', { body: [], format: 'json-patch' });
    expect(requests.map(({ headers }) => headers['content-type'])).toEqual([
      'application/vnd.api+json',
      'application/json-patch+json',
    ]);
  });

  test('an edit after the call does not reach the wire', async () => {
    const { url, lines } = await serve({});
    const body = { name: 'silk' };
    const call = connect(url, { headers: () => Promise.resolve({}) }).post('/x', { body });
    body.name = 'wool';
    await call;
    expect(lines()).toEqual(['POST /x {"name":"silk"}']);
  });
});

overEachTransport('response bodies', (connect) => {
  const json = '{"name":"crêpe"}';

  test.each<[string, string | Buffer, Record<string, string>]>([
    ['a byte-order mark', `\ufeff${json}`, {}],
    ['a vendor type', json, { 'content-type': 'application/vnd.api+json' }],
    ['the label text/plain', json, { 'content-type': 'text/plain' }],
    ['UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le'), {}],
    ['big-endian UTF-16 without a mark', Buffer.from(json, 'utf16le').swap16(), {}],
    ['Latin-1', Buffer.from(json, 'latin1'), { 'content-type': 'application/json; charset=ISO-8859-1' }],
    ['UTF-8 labelled Latin-1', json, { 'content-type': 'application/json; charset=ISO-8859-1' }],
    ['an unknown charset', json, { 'content-type': 'application/json; charset=what' }],
    ['gzip', gzipSync(json), { 'content-encoding': 'gzip' }],
    ['deflate', deflateSync(json), { 'content-encoding': 'deflate' }],
    ['Brotli', brotliCompressSync(json), { 'content-encoding': 'br' }],
  ])('reads JSON with %s', async (_, body, headers) => {
    const { url } = await serve(reply(200, body, headers));
    expect(await connect(url).get('/x')).toMatchObject({ data: { name: 'crêpe' }, text: json, status: 200 });
  });

  test.each([200, 202, 204, 304])('an empty %i has no data', async (status) => {
    const { url } = await serve(
      reply(status, undefined, { 'content-type': 'application/json', etag: '"1"' }),
    );
    const response = await connect(url).get('/x');
    expect([response.data, response.status, response.headers.get('etag'), response.url]).toEqual([
      undefined,
      status,
      '"1"',
      `${url}/x`,
    ]);
  });

  test('HEAD has headers and no data', async () => {
    const { url } = await serve(reply(200, {}, { 'x-total': '3' }));
    const { data, headers } = await connect(url).head('/x');
    expect([data, headers.get('x-total')]).toEqual([undefined, '3']);
  });

  test('what is not JSON is text, or an error where JSON was asked for', async () => {
    const page = '<html>Sign in</html>';
    const { url } = await serve(reply(200, page, { 'content-type': 'text/html' }));
    expect((await connect(url).get('/x')).data).toBe(page);
    await expect(connect(url).get('/x', { returns: 'json' })).rejects.toThrow(
      new DecodeError(`GET ${url}/x → 200 OK: the body is not valid JSON (text/html): ${page}`),
    );
  });

  test('JSON cut short is an error, and is not retried', async () => {
    const { url, requests } = await serve('{"name":"si');
    await expect(connect(url).get('/x')).rejects.toThrow(DecodeError);
    expect(requests).toHaveLength(1);
  });

  test('gives text, a blob or a stream on request', async () => {
    const { url } = await serve(json);
    const api = connect(url);
    const { data: blob } = await api.get('/x', { returns: 'blob' });
    const { data: stream } = await api.get('/x', { returns: 'stream' });
    expect((await api.get('/x', { returns: 'text' })).data).toBe(json);
    expect([blob.type, await blob.text(), await new Response(stream).text()]).toEqual([
      'application/json',
      json,
      json,
    ]);
  });

  test('an error that is let through can be read as a stream', async () => {
    const { url } = await serve(reply(404, 'gone'));
    const { data } = await connect(url, { throwOn: { except: [404] } }).get('/x', { returns: 'stream' });
    expect(await new Response(data).text()).toBe('gone');
  });

  test('a stream that breaks fails with a NetworkError', async () => {
    const { url } = await serve(dieMidBody);
    const read = async () => new Response((await connect(url).get('/x', { returns: 'stream' })).data).text();
    await expect(read()).rejects.toThrow(NetworkError);
  });

  test.each(['abort', 'cancel'])('%s ends a stream and frees its connection', async (way) => {
    const answer = abandoned(stallMidBody);
    const { url } = await serve(answer.handler);
    const controller = new AbortController();
    const { data } = await connect(url).get('/x', { returns: 'stream', signal: controller.signal });
    const reader = data.getReader();
    expect((await reader.read()).done).toBe(false);
    if (way === 'abort') controller.abort('stop');
    else await reader.cancel();
    expect(await reader.read().catch((reason: unknown) => reason)).toEqual(
      way === 'abort' ? 'stop' : { done: true },
    );
    await answer.closed;
  });

  test('maxResponseSize counts bytes after decompression, and spares streams', async () => {
    const { url } = await serve(reply(200, gzipSync('x'.repeat(1000)), { 'content-encoding': 'gzip' }));
    expect((await connect(url, { maxResponseSize: 1000 }).get('/x', { returns: 'text' })).data).toHaveLength(
      1000,
    );
    const api = connect(url, { maxResponseSize: 999 });
    await expect(api.get('/x')).rejects.toThrow('larger than maxResponseSize, 999 bytes');
    expect(await new Response((await api.get('/x', { returns: 'stream' })).data).text()).toHaveLength(1000);
  });
});
