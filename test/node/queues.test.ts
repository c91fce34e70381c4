import { constants, createSecureServer, type SecureServerOptions, type ServerHttp2Stream } from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import { TimeoutError } from 'kyrie';
import type { PoolOptions } from 'kyrie/node';
import { expect, test } from 'vitest';
import { failure, held, serve } from '../support/server.js';
import { authority, pooled, serverIdentity, start, watch } from './support.js';

const times = <Result>(count: number, work: (index: number) => Promise<Result>) =>
  Promise.all(Array.from({ length: count }, (_, index) => work(index)));

async function overHttp2(
  options: SecureServerOptions,
  onStream: (stream: ServerHttp2Stream) => void,
  limits?: PoolOptions,
) {
  const server = createSecureServer({ ...serverIdentity, ...options });
  server.on('stream', (stream: ServerHttp2Stream) => onStream(stream.on('error', () => undefined)));
  const { url, connections } = await start(server, 'https');
  return { connections, ...pooled(url, { tls: { ca: authority.cert }, http2: true, ...limits }) };
}

test('calls that time out in the queue cost no connection', async () => {
  const first = held();
  const { url, server, requests } = await serve(first.handler, {});
  const connections = watch(server);
  const { api } = pooled(url, { connections: 1 });
  const running = api.get('/');
  await first.arrived;
  for (const error of await times(20, () => failure(api.get('/', { timeout: 5 })))) {
    expect(error).toBeInstanceOf(TimeoutError);
  }
  const last = api.get('/');
  first.release({});
  await Promise.all([running, last]);
  expect([connections.total, requests.length]).toEqual([1, 2]);
});

test.each([10, 1000])(
  'of 1,000 POSTs each is carried out once, with a GOAWAY every 100 and %i streams at a time',
  async (maxConcurrentStreams) => {
    const done: number[] = [];
    const { api } = await overHttp2({ settings: { maxConcurrentStreams } }, (stream) => {
      const { id = 0, session } = stream;
      // Ids are odd, so this is the connection's hundredth.
      if (id === 199) session?.goaway(constants.NGHTTP2_NO_ERROR, id);
      if (id > 199) return;
      stream.once('data', (chunk: Buffer) => {
        done.push(Number(chunk.toString()));
        stream.respond();
        stream.end(chunk);
      });
    });
    const answers = await times(1000, async (body) => Number((await api.post('/', { body })).text));
    const all = Array.from({ length: 1000 }, (_, index) => index);
    expect([answers, done.sort((a, b) => a - b)]).toEqual([all, all]);
  },
);

test('a server that takes no request on any connection ends the call', async () => {
  const server = createSecureServer(serverIdentity).on('session', (session) => session.goaway());
  server.on('stream', (stream: ServerHttp2Stream) => stream.on('error', () => undefined));
  const { url, connections } = await start(server, 'https');
  const { api } = pooled(url, { tls: { ca: authority.cert }, http2: true });
  expect(await failure(api.post('/'))).toMatchObject({ name: 'NetworkError' });
  expect(connections.total).toBe(4);
});

test("readTimeout doesn't count the wait for a stream", async () => {
  const answer = async (stream: ServerHttp2Stream) => {
    await sleep(10);
    stream.respond({}, { endStream: true });
  };
  // The last call waits for over a second, and none is silent for more than a moment.
  const { api, connections } = await overHttp2(
    { settings: { maxConcurrentStreams: 1 } },
    (stream) => void answer(stream),
    { readTimeout: 1000 },
  );
  const statuses = await times(110, async () => (await api.get('/')).status);
  expect([new Set(statuses), connections.total]).toEqual([new Set([200]), 1]);
});
