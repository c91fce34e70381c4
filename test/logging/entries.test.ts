import { Readable } from 'node:stream';
import { createClient, type LogEntry } from 'kyrie';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connect, reset } from '../client/transports.js';
import { reply, serve, type Handler } from '../support/server.js';
import { logged } from './logged.js';

test('an entry holds the request and the response', async () => {
  const { entry, url, received } = await logged(
    {},
    { query: { a: 1 }, body: { id: 9007199254740993n } },
    reply(201, { ok: true }),
  );
  expect(entry).toMatchObject({
    eventType: 'http.outbound',
    attempt: 1,
    requestId: received.headers['x-request-id'],
    method: 'POST',
    url: `${url}/x?a=1`,
    status: 201,
    request: {
      url: `${url}/x?a=1`,
      headers: { accept: 'application/json' },
      body: '{"id":9007199254740993}',
    },
    response: {
      url: `${url}/x?a=1`,
      status: 201,
      headers: { 'content-type': 'application/json' },
      body: '{"ok":true}',
    },
  });
  expect(entry.duration).toBeGreaterThan(0);
});

test('log: true prints a line of JSON per attempt, and logging is off without it', async () => {
  const print = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => print.mockRestore());
  const { url } = await serve(reply(503, 'two\nlines'), {});
  const api = connect(url, { log: true });
  await api.extend({}).get('/x');
  await api.extend({ log: false }).get('/x');
  await createClient().get(url);
  const lines = print.mock.calls.flat().join('\n').split('\n');
  expect(lines.map((line) => JSON.parse(line) as LogEntry)).toMatchObject([
    { attempt: 1, status: 503, error: { name: 'ServerError' } },
    { attempt: 2, status: 200 },
  ]);
});

test('a logger with levels is called as a method, by outcome', async () => {
  class Levels {
    seen: string[] = [];
    info({ status }: LogEntry) {
      this.seen.push(`info ${String(status)}`);
    }
    warn({ status }: LogEntry) {
      this.seen.push(`warn ${String(status)}`);
    }
    error({ status }: LogEntry) {
      this.seen.push(`error ${String(status)}`);
    }
  }
  const logger = new Levels();
  const { url } = await serve(reset, reply(500), reply(429), {});
  await connect(url, { retry: 3, log: { logger } }).get('/x');
  expect(logger.seen).toEqual(['error undefined', 'error 500', 'warn 429', 'info 200']);
});

test('a logger or redactor that fails fails no call', async () => {
  const { url } = await serve({});
  const logger = vi.fn(() => Promise.reject(new Error('logger')));
  expect((await connect(url, { log: { logger } }).get('/x')).status).toBe(200);
  const redactor = () => JSON.parse('{') as LogEntry;
  expect((await connect(url, { log: { logger, redactor } }).get('/x')).status).toBe(200);
  expect(logger).toHaveBeenCalledOnce();
});

test("a call's eventType wins over the client's", async () => {
  expect((await logged({ eventType: 'shop' }, {})).entry.eventType).toBe('shop');
  expect((await logged({ eventType: 'shop' }, { eventType: 'pay' })).entry.eventType).toBe('pay');
});

test('the redactor has the last word', async () => {
  const redactor = (entry: LogEntry) => ({ ...entry, url: entry.url.split('?')[1]! });
  expect((await logged({ redactor }, { query: { token: 'SECRET' } })).entry.url).toBe('token=[FILTERED]');
});

test('a body is cut after redaction, or left out', async () => {
  const call = { body: { note: 'SECRET-VALUE', password: 'SECRET-VALUE' } };
  expect((await logged({ bodies: 14 }, call)).entry.request.body).toBe('{"note":"[FILT…');
  expect((await logged({}, { body: 'x'.repeat(5000) })).entry.request.body).toBe(`${'x'.repeat(4096)}…`);
  const { request, response } = (await logged({ bodies: false }, call)).entry;
  expect([request.body, response!.body]).toEqual([undefined, undefined]);
});

test('binary and streamed bodies are named, and left unread', async () => {
  const binary = await logged(
    {},
    { body: new Uint8Array(3) },
    reply(200, Buffer.from('PNG!'), { 'content-type': 'image/png' }),
  );
  expect([binary.entry.request.body, binary.entry.response!.body]).toEqual(['[3 bytes]', '[4 bytes]']);
  const { entry, received, outcome } = await logged(
    {},
    { body: Readable.from(['up']), returns: 'stream' },
    'down',
  );
  expect([entry.request.body, entry.response!.body]).toEqual(['[stream]', '[stream]']);
  expect([received.text, await new Response((outcome as { data: ReadableStream }).data).text()]).toEqual([
    'up',
    'down',
  ]);
});

test('an error whose causes form a cycle is logged', async () => {
  const error = new Error('outer');
  error.cause = new Error('inner', { cause: error });
  const { entry } = await logged({}, {}, {}, { middleware: [() => Promise.reject(error)] });
  expect(entry.error).toEqual({ name: 'Error', message: 'outer' });
});

test('a redactor may edit the entry in place', async () => {
  const redactor = (entry: LogEntry) => {
    delete entry.request.headers.accept;
  };
  const { entry } = await logged({ redactor }, { headers: { 'x-kept': 'a' } });
  expect(entry.request.headers).toHaveProperty('x-kept');
  expect(entry.request.headers).not.toHaveProperty('accept');
});

test('after a redirect, the entry and the error name the request that failed', async () => {
  const seeOther: Handler = ({ method }) =>
    method === 'POST' ? reply(303, undefined, { location: '/result' }) : reply(404);
  const { entry, url, outcome } = await logged({}, { body: [1] }, seeOther);
  const request = { method: 'GET', url: `${url}/result` };
  expect(entry).toMatchObject({ method: 'POST', request: { ...request, body: undefined } });
  expect(outcome).toMatchObject({ request, message: `GET ${url}/result → 404 Not Found` });
});
