import { createServer } from 'node:net';
import ky from 'ky';
import { Get, HttpError, Model, ParamError, Resource, TimeoutError, type One } from 'kyrie';
import { Agent } from 'undici';
import { expect, onTestFinished, test, vi } from 'vitest';
import { start } from '../node/support.js';
import { failure, reply, serve } from '../support/server.js';
import { connect, hang, overEachTransport, stallMidBody } from './transports.js';

/** Answers with a status line that Node's own server would refuse to write. */
async function serveStatus(line: string) {
  const answer = Buffer.from(
    `HTTP/1.1 ${line}\r\nconnection: close\r\ncontent-length: 4\r\n\r\ngone`,
    'latin1',
  );
  return (await start(createServer((socket) => socket.once('data', () => socket.end(answer))))).url;
}

overEachTransport('odd status lines', (connect) => {
  test.each(['404 Non trouvé', '404 \xe2\x9c\x93', '999 Request denied'])(
    '%s is an HttpError',
    async (line) => {
      const api = connect(await serveStatus(line), { retry: false });
      const onDownloadProgress = vi.fn();
      const hooks = { afterResponse: [() => undefined] };
      for (const call of [
        () => api.get('/'),
        () => api.get('/', { onDownloadProgress }),
        () => api.extend({ ky: ky.create() }).get('/'),
        () => api.extend({ ky: ky.create({ hooks }) }).get('/'),
      ]) {
        const error = await failure(call());
        expect(error).toBeInstanceOf(HttpError);
        expect(error).toMatchObject({ status: parseInt(line), body: 'gone' });
      }
      expect(onDownloadProgress).toHaveBeenLastCalledWith({ percent: 1, transferredBytes: 4, totalBytes: 4 });
    },
  );
});

test("the limit that Node's fetch sets on silence is a TimeoutError that names the way round it", async () => {
  // The same limits as the default ones, only shorter.
  const dispatcher = new Agent({ headersTimeout: 1, bodyTimeout: 1 });
  onTestFinished(() => dispatcher.destroy());
  const { url } = await serve((request, response) =>
    (request.url === '/' ? hang : stallMidBody)(request, response),
  );
  const api = connect(url, {
    retry: false,
    fetch: (request) => fetch(request, { dispatcher } as RequestInit),
  });
  const download = async () =>
    (await api.get('/body', { returns: 'stream' })).data.pipeTo(new WritableStream());
  for (const error of await Promise.all([api.get('/'), api.get('/body'), download()].map(failure))) {
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toMatch(/300 s.*pool\(/);
  }
});

test('TRACE is refused with the reason', async () => {
  const { url, requests } = await serve({});
  @Resource({ client: connect(url), id: false })
  class Probe extends Model<Probe> {
    @Get('/probe', { method: 'TRACE', returns: 'text' }) static trace: One<string>;
  }
  const error = await failure(Probe.trace());
  expect(error).toBeInstanceOf(ParamError);
  expect([error.message, requests]).toEqual([expect.stringContaining('Fetch standard forbids'), []]);
});

test("Nest's list of reasons is in the message", async () => {
  const message = ['age must not be less than 0', 'name is missing'];
  const { url } = await serve(reply(400, { message, error: 'Bad Request', statusCode: 400 }));
  await expect(connect(url).post('/x')).rejects.toThrow(`400 Bad Request: ${message.join('; ')}`);
});
