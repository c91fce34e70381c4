import {
  ConflictError,
  ForbiddenError,
  HttpError,
  KyrieError,
  NotFoundError,
  RateLimitError,
  ServerError,
  UnauthorizedError,
  ValidationError,
  bearer,
  type ThrowOn,
} from 'kyrie';
import { expect, test } from 'vitest';
import { failure, reply, serve, type Reply } from '../support/server.js';
import { connect } from './transports.js';

async function errorFor(answer: Reply) {
  const { url } = await serve(answer);
  return failure<HttpError>(connect(url, { auth: bearer('SECRET') }).post('/x'));
}

test.each([
  [400, HttpError],
  [401, UnauthorizedError],
  [403, ForbiddenError],
  [404, NotFoundError],
  [409, ConflictError],
  [412, ConflictError],
  [422, ValidationError],
  [429, RateLimitError],
  [500, ServerError],
  [999, ServerError],
])('status %i has its class', async (status, Class) => {
  const error = await errorFor(reply(status));
  expect([error.constructor, error.name, error.status, error instanceof KyrieError]).toEqual([
    Class,
    Class.name,
    status,
    true,
  ]);
});

test.each<[unknown, string]>([
  [undefined, ''],
  [{ message: 'no such fabric' }, ': no such fabric'],
  [{ message: 'Not Found' }, ''],
  [{ error: { message: 'gone' } }, ': gone'],
  [{ title: 'Gone', detail: 'it\nwent' }, ': it went'],
  [{ errors: [{ detail: 'gone' }] }, ': gone'],
  [{ password: ['is too short'] }, ': {"password":["is too short"]}'],
  ['<html><title>Oops</title><body>…', ': Oops'],
  ['{"n":1e999}', ': {"n":"Infinity"}'],
  ['x'.repeat(301), `: ${'x'.repeat(300)}…`],
  ['x'.repeat(1_000_001), ': [1000001 bytes]'],
])('the message gives the reason in body %#', async (body, reason) => {
  const error = await errorFor(reply(404, body));
  expect(error.message).toBe(`POST ${error.request.url} → 404 Not Found${reason}`);
});

test('an error holds its request, response and body, and is safe for JSON.stringify', async () => {
  const error = await errorFor(reply(409, '{"id":9007199254740993}', { etag: '"2"', 'set-cookie': 'a=b' }));
  expect(error.body).toEqual({ id: 9007199254740993n });
  expect(Object.fromEntries(error.response.headers)).toMatchObject({
    etag: '"2"',
    'set-cookie': '[FILTERED]',
  });
  expect(error.duration).toBeGreaterThan(0);
  expect(JSON.parse(JSON.stringify(error))).toMatchObject({
    name: 'ConflictError',
    status: 409,
    body: { id: '9007199254740993' },
    request: { method: 'POST', headers: { authorization: '[FILTERED]' } },
  });
});

test('a program can read a token that an error hands it, though printing hides it', async () => {
  const error = await errorFor(reply(403, { mfa_token: 'CHALLENGE', sent: 'SECRET' }));
  expect(error.body).toEqual({ mfa_token: 'CHALLENGE', sent: '[FILTERED]' });
  expect(JSON.stringify(error)).not.toContain('CHALLENGE');
});

test('a password that is a plain word leaves the body readable', async () => {
  const body = { password: ['is too short'] };
  const api = connect((await serve(reply(422, body))).url);
  const error = await failure<HttpError>(api.post('/x', { body: { password: 'short' } }));
  expect(error.body).toEqual(body);
  expect(await failure(api.post('/x', { body: { password: 'password' } }))).toMatchObject({ body });
});

test.each<[ThrowOn, number, boolean]>([
  [{ except: [404] }, 404, false],
  [{ except: [404] }, 400, true],
  [{ on: [400, 409] }, 400, true],
  [{ on: [400, 409] }, 404, false],
  [{ on: [400, 409], except: [409] }, 409, false],
  [{ on: [] }, 400, false],
  [{ on: [202] }, 202, true],
  [{ on: [202] }, 400, true],
  [(status) => status === 418, 400, false],
  [(status) => status === 418, 418, true],
])('throwOn %j with status %i throws: %s', async (throwOn, status, throws) => {
  const { url } = await serve(reply(status, 'not JSON', { 'content-type': 'text/plain' }));
  const outcome = await connect(url, { throwOn })
    .get('/x')
    .catch((error: unknown) => error);
  expect(outcome instanceof HttpError).toBe(throws);
  expect(outcome).toMatchObject({ status, [throws ? 'body' : 'data']: 'not JSON' });
});
