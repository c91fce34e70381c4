import { DefinitionError, type Client, type ClientEvents, type ResponseEvent } from 'kyrie';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, held, reply, serve } from '../support/server.js';
import { connect, hang, reset } from './transports.js';

function record(api: Client) {
  const lines: string[] = [];
  for (const name of ['request', 'response', 'retry', 'error'] as const) {
    api.on(name, ({ attempt, status, error }: Partial<ResponseEvent>) =>
      lines.push([name, attempt, status, error?.name].filter((part) => part !== undefined).join(' ')),
    );
  }
  return lines;
}

test('each attempt has a request and a response, and a failed call one error', async () => {
  const api = connect((await serve(reset, reply(503), reply(500))).url);
  const lines = record(api);
  await failure(api.get('/x'));
  expect(lines).toEqual([
    ...['request 1', 'response 1 NetworkError', 'retry 1 NetworkError'],
    ...['request 2', 'response 2 503 ServerError', 'retry 2 503 ServerError'],
    ...['request 3', 'response 3 500 ServerError', 'error 3 500 ServerError'],
  ]);
});

test.each([
  ['a timeout', hang, { timeout: 5 }, ['request 1', 'response 1 TimeoutError', 'error 1 TimeoutError']],
  ['a body that is no JSON', '{', {}, ['request 1', 'response 1 200', 'error 1 200 DecodeError']],
  ['a value that is refused', {}, { body: NaN }, ['error 0 ParamError']],
])('%s is reported', async (_, answer, options, expected) => {
  const api = connect((await serve(answer)).url);
  const lines = record(api);
  await failure(api.post('/x', options));
  expect(lines).toEqual(expected);
});

test('parallel calls each have their own id and duration', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const answers = [held(), held(), held()];
  const { url, requests } = await serve(...answers.map(({ handler }) => handler));
  const api = connect(url);
  const events: ClientEvents['response'][] = [];
  api.on('response', (event) => events.push(event));
  const calls = [];
  for (const { arrived } of answers) {
    calls.push(api.get('/x'));
    await arrived;
    vi.advanceTimersByTime(10);
  }
  for (const n of [1, 2, 0]) {
    answers[n]!.release({});
    await calls[n];
  }
  expect(events.map(({ requestId, duration }) => [requestId, duration])).toEqual(
    [1, 2, 0].map((n) => [requests[n]!.headers['x-request-id'], 30 - n * 10]),
  );
});

test('a listener that throws, rejects or removes itself disturbs nothing', async () => {
  const api = connect((await serve({})).url);
  const stop: () => void = api.on('request', () => stop());
  api.on('request', () => JSON.parse('{'));
  api.on('response', () => Promise.reject(new Error('listener')));
  const lines = record(api);
  await api.get('/x');
  expect(lines).toEqual(['request 1', 'response 1 200']);
});

test('an extended client inherits listeners until they stop, and lends none', async () => {
  const api = connect((await serve({})).url);
  const [outer, inner] = [vi.fn(), vi.fn()];
  const stop = api.on('request', outer);
  const extended = api.extend({});
  extended.on('request', inner);
  await extended.get('/x');
  stop();
  await extended.get('/x');
  await api.get('/x');
  expect([outer.mock.calls.length, inner.mock.calls.length]).toEqual([1, 2]);
});

test('an unknown event is refused', () => {
  // @ts-expect-error -- misspelt
  expect(() => connect(undefined).on('reponse', vi.fn())).toThrow(DefinitionError);
});
