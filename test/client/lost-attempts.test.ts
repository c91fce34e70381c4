import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { ConflictError, NetworkError, ServerError, type HttpError } from 'kyrie';
import { expect, test, vi } from 'vitest';
import { failure, listen, reply, serve } from '../support/server.js';
import { overEachTransport, reset } from './transports.js';

const to = (location: string, status: number) => reply(status, undefined, { location });

/** A loopback port that this test has just given up, so that it refuses connections. */
async function closedServer() {
  const server = createServer((_, response) => response.writeHead(412).end());
  const port = await listen(server);
  await new Promise((resolve) => server.close(resolve));
  return { url: `http://127.0.0.1:${port}`, reopen: () => server.listen(port, '127.0.0.1') };
}

overEachTransport('after a lost attempt', (connect) => {
  test('a 409 for a key that is still in use is retried with that key', async () => {
    const { url, requests } = await serve(reset, reply(409), { id: 1 });
    const { data } = await connect(url, { idempotencyKey: true }).post('/charges', { body: {} });
    const keys = new Set(requests.map(({ headers }) => headers['idempotency-key']));
    expect([data, requests.length, [...keys]]).toEqual([{ id: 1 }, 3, [expect.any(String)]]);
  });

  test.each([
    ['at the first attempt', [reply(409)], 'post'],
    ['after a 429', [reply(429), reply(409)], 'post'],
    ['for a call without a key', [reset, reply(409)], 'put'],
  ] as const)('a 409 %s is final', async (_, answers, method) => {
    const { url, requests } = await serve(...answers);
    await expect(connect(url, { idempotencyKey: true })[method]('/x')).rejects.toThrow(ConflictError);
    expect(requests).toHaveLength(answers.length);
  });

  test.each([
    ['a broken connection', [reset], true],
    ['a 502', [reply(502)], true],
    ['a 502 and a 429', [reply(502), reply(429)], true],
    ['a 303 to a 429', [to('/y', 303), reply(429)], true],
    ['a 429', [reply(429)], false],
    ['nothing', [], false],
  ])('a 412 after %s says whether the write may have happened', async (_, before, isInDoubt) => {
    const { url } = await serve(...before, reply(412));
    const error = await failure<HttpError>(connect(url).put('/x'));
    expect(error).toBeInstanceOf(ConflictError);
    expect(error.followsLostAttempt).toBe(isInDoubt);
    expect(error.message.includes('may have been carried out')).toBe(isInDoubt);
  });

  test('a refused connection leaves no doubt', async () => {
    const { url, reopen } = await closedServer();
    const api = connect(url, { retry: { limit: 1 } });
    api.on('retry', reopen);
    expect(await failure(api.put('/x'))).toMatchObject({ status: 412, followsLostAttempt: false });
  });

  test.each([
    ['fails', [reply(503)], 1],
    ['redirects to a GET that fails', [to('/y', 303), reply(503)], 2],
  ])('a write is not repeated where a stranger, who gets no key, %s', async (_, answers, count) => {
    const other = await serve(...answers);
    const home = await serve(to(other.url, 307));
    await expect(connect(home.url, { idempotencyKey: true }).post('/x')).rejects.toThrow(ServerError);
    expect([home.requests.length, other.requests.length]).toEqual([1, count]);
  });

  test("the GET after a 303 has none of the write's conditions, and a redirected GET keeps its own", async () => {
    const { url, requests } = await serve(({ url }) => (url === '/x' ? to('/y', 303) : {}));
    await connect(url).patch('/x', { headers: { 'if-match': '"1"', 'if-unmodified-since': 'then' } });
    await connect(url).get('/x', { headers: { 'if-none-match': '"1"' } });
    expect(
      requests.map(({ headers }) => Object.keys(headers).filter((name) => name.startsWith('if-'))),
    ).toEqual([['if-match', 'if-unmodified-since'], [], ['if-none-match'], ['if-none-match']]);
  });

  test("an upload's stream is closed when the connection is refused", async () => {
    const api = connect((await closedServer()).url);
    const cancel = vi.fn();
    const web = new ReadableStream({
      pull: (controller) => controller.enqueue(new Uint8Array(1000)),
      cancel,
    });
    const node = new Readable({ read: () => void node.push(Buffer.alloc(1000)) });
    for (const body of [web, node]) await expect(api.post('/x', { body })).rejects.toThrow(NetworkError);
    await vi.waitFor(() => expect([cancel.mock.calls.length, node.destroyed]).toEqual([1, true]), 10_000);
  });

  test('an upload that the server refuses early is closed, and never looks complete', async () => {
    const completed = vi.fn();
    const server = createServer((request, response) => {
      request.once('data', () => response.writeHead(413).end()).on('end', completed);
    });
    const closed = new Promise((resolve) => server.on('connection', (socket) => socket.on('close', resolve)));
    const cancel = vi.fn();
    const body = new ReadableStream({ start: (controller) => controller.enqueue(new Uint8Array(9)), cancel });
    const url = `http://127.0.0.1:${await listen(server)}`;
    expect(await failure(connect(url).post('/x', { body }))).toMatchObject({ status: 413 });
    await closed;
    expect([cancel.mock.calls.length, completed.mock.calls.length]).toEqual([1, 0]);
  });
});
