import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { createGzip } from 'node:zlib';
import * as kyrie from 'kyrie';
import { bearer, createClient, Get, Model, Read, Resource, responseOf, Write, type Streamed } from 'kyrie';
import { pool } from 'kyrie/node';
import { createStore } from 'kyrie/store';
import { ndjson, sse } from 'kyrie/streams';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure, reply, serve, type Handler } from '../support/server.js';
import { Delta, drain, method } from './support.js';

const asEvents = { 'content-type': 'text/event-stream' };
const event = (text: string) => `data: {"text":"${text}"}\n\n`;

/** An answer that sends one event and stays open. */
function openStream() {
  let opened!: (response: ServerResponse) => void;
  let onClose!: () => void;
  const response = new Promise<ServerResponse>((resolve) => (opened = resolve));
  const closed = new Promise<void>((resolve) => (onClose = resolve));
  const handler: Handler = (_, outgoing) => {
    outgoing.on('close', onClose).writeHead(200, asEvents).write(event('first'));
    opened(outgoing);
  };
  return { handler, response, closed };
}

describe.each(['fetch', 'pool'])('through %s', (transport) => {
  async function setUp(answers: Parameters<typeof serve>, client: kyrie.ClientOptions = {}, stream = sse()) {
    const server = await serve(...answers);
    const fetch = transport === 'pool' ? pool() : undefined;
    onTestFinished(() => void fetch?.close());
    return { server, complete: method({ stream }, { baseUrl: server.url, fetch, ...client }) };
  }

  test('sends its request at the first read, with the arguments as they were, and gives records', async () => {
    const body = 'data: {"text":"a","sent_at":"2030-01-15T10:00:00Z"}\n\n';
    const { server, complete } = await setUp([reply(200, body, { ...asEvents, 'x-model': 'small' })]);
    const params = { prompt: 'hi' };
    const stream = complete(params);
    complete({ prompt: 'never read' });
    params.prompt = 'changed';
    const { items } = await drain(stream);
    expect(items[0]).toBeInstanceOf(Delta);
    expect(items).toMatchObject([{ text: 'a', sentAt: new Date('2030-01-15T10:00:00Z') }]);
    expect(responseOf(stream)?.headers.get('x-model')).toBe('small');
    expect(await drain(stream)).toEqual({ items: [] });
    expect(server.lines()).toEqual(['POST /chat {"prompt":"hi"}']);
    expect(server.requests[0]!.headers.accept).toBe('text/event-stream');
  });

  test('closes the connection when the loop is left', async () => {
    const open = openStream();
    const { complete } = await setUp([open.handler]);
    for await (const delta of complete()) {
      expect(delta.text).toBe('first');
      break;
    }
    await open.closed;
  });

  test('closes it at until, though the server keeps it open', async () => {
    const open = openStream();
    const { complete } = await setUp([open.handler], {}, sse({ until: '[DONE]' }));
    void open.response.then((response) => response.write('data: [DONE]\n\n'));
    expect(await drain(complete())).toMatchObject({ items: [{ text: 'first' }], error: undefined });
    await open.closed;
  });

  test('can be left while it waits for an item', async () => {
    const open = openStream();
    const stream = (await setUp([open.handler])).complete();
    await stream.next();
    const waiting = stream.next();
    await stream.return!();
    expect(await waiting).toEqual({ done: true, value: undefined });
    await open.closed;
  });

  test('aborts with the reason of its signal', async () => {
    const open = openStream();
    const caller = new AbortController();
    const stream = (await setUp([open.handler])).complete({}, { signal: caller.signal });
    await stream.next();
    const waiting = failure(stream.next());
    caller.abort('enough');
    expect(await waiting).toBe('enough');
    await open.closed;
  });

  test('retries before the stream, and never after an item', async () => {
    const open = openStream();
    const retry = { methods: ['POST'], interval: 0 };
    const { server, complete } = await setUp([reply(503), open.handler], { retry });
    const stream = complete();
    await stream.next();
    (await open.response).destroy();
    expect(await failure(stream.next())).toBeInstanceOf(kyrie.NetworkError);
    expect(server.requests).toHaveLength(2);
  });

  test('throws the usual error for a status', async () => {
    const { complete } = await setUp([reply(422, { errors: { prompt: ['is blank'] } }), reply(404)]);
    const { error } = await drain(complete());
    expect(error).toBeInstanceOf(kyrie.ValidationError);
    expect(JSON.stringify((error as kyrie.ValidationError).errors)).toContain('is blank');
    expect((await drain(complete())).error).toBeInstanceOf(kyrie.NotFoundError);
  });

  test('is empty after a 204', async () => {
    const { complete } = await setUp([reply(204)], {}, sse({ until: '[DONE]' }));
    expect(await drain(complete())).toEqual({ items: [] });
  });

  test('gives the items of a compressed stream as they come', async () => {
    const compressed: Handler = (_, response) => {
      const gzip = createGzip();
      gzip.pipe(response.writeHead(200, { ...asEvents, 'content-encoding': 'gzip' }));
      gzip.write(event('first'));
      gzip.flush();
    };
    const stream = (await setUp([compressed])).complete();
    expect((await stream.next()).value).toMatchObject({ text: 'first' });
    await stream.return!();
  });

  /** Writes for as long as the connection takes it. `isStalled` turns true when that stops for a while. */
  function endless(chunk: string) {
    const state = { written: 0, lastWrite: Infinity, isClosed: false };
    const write = async (response: ServerResponse) => {
      response.on('close', () => (state.isClosed = true));
      while (state.written < 2 ** 28) {
        state.written += chunk.length;
        state.lastWrite = performance.now();
        if (!response.write(chunk)) await once(response, 'drain');
      }
    };
    const handler: Handler = (_, response) => void write(response);
    return { state, handler, isStalled: () => performance.now() - state.lastWrite > 150 };
  }

  test('slows the sender to the pace of the reader', async () => {
    const sender = endless(`{"text":"${'x'.repeat(60_000)}"}\n`);
    const stream = (await setUp([sender.handler], {}, ndjson())).complete();
    await stream.next();
    await vi.waitUntil(sender.isStalled, 30_000);
    const { written } = sender.state;
    // What the sockets of both ends hold.
    expect(written).toBeLessThan(2 ** 26);
    while (sender.state.written === written) await stream.next();
    await stream.return!();
  });

  test('stops at an item that never ends', async () => {
    const sender = endless('x'.repeat(60_000));
    const { complete } = await setUp([sender.handler], { maxResponseSize: 200_000 }, ndjson());
    expect((await drain(complete())).error!.message).toContain('larger than maxResponseSize');
    await vi.waitUntil(() => sender.state.isClosed, 30_000);
  });
});

test('outlasts timeout and totalTimeout, which end at the headers', async () => {
  const open = openStream();
  const server = await serve(open.handler);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const stream = method({ stream: sse() }, { baseUrl: server.url, timeout: 20_000, totalTimeout: 20_000 })();
  await stream.next();
  vi.advanceTimersByTime(21_000);
  (await open.response).end(event('late'));
  expect(await drain(stream)).toMatchObject({ items: [{ text: 'late' }], error: undefined });
});

describe('conversion', () => {
  async function read(body: string, options: Parameters<typeof method>[0] = {}) {
    const { url } = await serve(reply(200, body));
    return drain(method({ stream: ndjson(), ...options }, { baseUrl: url, auth: bearer('tea-token') })());
  }

  test('unwraps each item, and skips one for which a function gives nothing', async () => {
    const body = '{"result":{"text":"a"}}\n{"usage":3}\n';
    const skipping = await read(body, { unwrap: (item: { result?: object }) => item.result });
    expect(skipping).toMatchObject({ items: [{ text: 'a' }], error: undefined });
    const strict = await read(body, { unwrap: 'result' });
    expect(strict.error!.message).toContain('nothing at "result"; check the unwrap option: {"usage":3}');
  });

  test('chooses a class for each item, and takes lists where they are declared', async () => {
    const returns = (data: { text?: string }) => (data.text ? Delta : undefined);
    const mixed = await read('{"text":"a"}\n{"done":true}\n', { returns });
    expect(mixed.items).toEqual([expect.any(Delta), { done: true }]);
    expect((await read('[{"text":"a"}]\n', { returns: () => [Delta] })).items).toEqual([[expect.any(Delta)]]);
    expect((await read('[{"text":"a"}]\n')).error!.message).toContain('should be one Delta');
  });

  test('makes no empty record of an error, and hides the secrets in it', async () => {
    const { items, error } = await read('{"text":"a"}\n{"error":"tea-token has expired"}\n');
    expect(items).toHaveLength(1);
    expect(error).toBeInstanceOf(kyrie.DecodeError);
    expect(error!.message).toMatch(/none of Delta's attributes.*\[FILTERED\] has expired/);
  });

  test("streams a record's own class from its path, and the records can be saved", async () => {
    const server = await serve(reply(200, '{"id":2,"name":"a"}\n'), { id: 2, name: 'b' });
    @Resource({ client: createClient({ baseUrl: server.url }) })
    class Fabric extends Model<Fabric> {
      @Read() readonly id!: number;
      @Write() name!: string;
      @Get('/fabrics/:id/similar', { stream: ndjson() }) similar!: Streamed<Fabric, { max: number }>;
      @kyrie.Patch('/fabrics/:id') save!: kyrie.Action;
    }
    for await (const fabric of Fabric.fromWire({ id: 1 }).similar({ max: 5 })) {
      fabric.name = 'b';
      await fabric.save();
    }
    expect(server.lines()).toEqual(['GET /fabrics/1/similar?max=5', 'PATCH /fabrics/2 {"name":"b"}']);
  });
});

test("an endpoint's Accept wins, and mistaken options are refused", async () => {
  const server = await serve(reply(200, ''));
  const client = { baseUrl: server.url };
  await drain(method({ stream: ndjson(), headers: { Accept: 'application/json' } }, client)());
  expect(server.requests[0]!.headers.accept).toBe('application/json');
  expect(() => method({ stream: sse as never }, client)).toThrow('Chat.complete needs stream: sse()');
  const { error } = await drain(method({ stream: sse(), returns: 'blob' }, client)());
  expect(error!.message).toContain("returns is a class, 'json' or 'text'");
  expect(server.requests).toHaveLength(1);
});

test('through a store, a stream updates held records, and equal streams each have a connection', async () => {
  const server = await serve(
    { id: 1, name: 'silk' },
    reply(200, '{"id":1,"name":"raw"}\n{"id":1,"name":"dyed"}\n'),
  );
  @Resource({ client: createStore(createClient({ baseUrl: server.url })).client })
  class Fabric extends Model<Fabric> {
    @Read() readonly id!: number;
    @Read() readonly name!: string;
    @Get('/fabrics/:id') static find: kyrie.One<Fabric, { id: number }>;
    @Get('/changes', { stream: ndjson() }) static changes: Streamed<Fabric>;
  }
  const held = await Fabric.find({ id: 1 });
  const [one, other] = await Promise.all([drain(Fabric.changes()), drain(Fabric.changes())]);
  expect([...one.items, ...other.items].map((item) => item === held)).toEqual([true, true, true, true]);
  expect([held.name, server.requests.length]).toEqual(['dyed', 3]);
});
