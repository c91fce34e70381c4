// Issuers that stray from the standard or fail, and options that can't work.
import { inspect } from 'node:util';
import { createClient, DefinitionError, NetworkError, ParamError, TimeoutError } from 'kyrie';
import { oauth2, OAuthError, type OAuth2Options } from 'kyrie/oauth';
import { afterEach, expect, test, vi } from 'vitest';
import { failure, reply, serve, type Handler } from '../support/server.js';

afterEach(() => void vi.useRealTimers());

const credentials = { clientId: 'shop-1.apps', clientSecret: 'tea_secret-99' };
const granted = { access_token: 'access-one', token_type: 'Bearer', expires_in: 3600 };
const now = { 'retry-after': '0' };

async function setUp(answers: Parameters<typeof serve>, options: Partial<OAuth2Options> = {}) {
  const issuer = await serve(...answers);
  const api = await serve(({ headers }) => ({ sent: headers.authorization }));
  const place = 'issuer' in options ? { issuer: `${issuer.url}/eu` } : { tokenUrl: `${issuer.url}/token` };
  const auth = oauth2({ ...credentials, ...options, ...place } as OAuth2Options);
  const client = createClient({ baseUrl: api.url, auth });
  const sent = async () => (await client.get<{ sent: string }>('/me')).data.sent;
  return { issuer, api, auth, client, sent };
}

test('sends the secret so that an issuer which decodes nothing reads it too', async () => {
  const { issuer, sent } = await setUp([granted], { scope: 'a b', params: { audience: 'x&y' } });
  await sent();
  expect(issuer.lines()).toEqual(['POST /token scope=a+b&audience=x%26y&grant_type=client_credentials']);
  expect(issuer.requests[0]!.headers.authorization).toBe(`Basic ${btoa('shop-1.apps:tea_secret-99')}`);
});

test.each<[string, object]>([
  ['no type', { access_token: 'access-one' }],
  ['nulls', { ...granted, refresh_token: null, expires_in: null, id_token: null }],
  ['a lifetime as text', { ...granted, expires_in: '3600' }],
  ['a lifetime of 0', { ...granted, expires_in: 0 }],
  ['a list of scopes', { ...granted, scope: ['a'] }],
  ['status 201', reply(201, granted, { location: '/tokens/1' })],
  ['a form', reply(200, 'access_token=access-one&token_type=bearer', { 'content-type': 'text/plain' })],
  ['a byte-order mark', reply(200, `\uFEFF${JSON.stringify(granted)}`)],
])('reads an answer with %s', async (_, answer) => {
  const { issuer, sent } = await setUp([answer]);
  expect([await sent(), await sent()]).toEqual(['Bearer access-one', 'Bearer access-one']);
  expect(issuer.requests).toHaveLength(1);
});

test.each<[string, object, string | undefined, string]>([
  ['a refusal with status 200', { error: 'bad_refresh_token' }, 'bad_refresh_token', 'bad_refresh_token'],
  ['a 404', reply(404, '<html>'), undefined, '404: an error with no OAuth code'],
  ['no access token', { refresh_token: 'refresh-two' }, undefined, 'access_token'],
  ['a token of another type', { ...granted, token_type: 'DPoP' }, undefined, 'expected a bearer token'],
])('reports %s', async (_, answer, code, text) => {
  const { api, sent } = await setUp([answer], { refreshToken: 'refresh-one' });
  const error = await failure<OAuthError>(sent());
  expect(error).toBeInstanceOf(OAuthError);
  expect([error.code, api.requests]).toEqual([code, []]);
  expect(error.message).toContain(text);
  expect(inspect(error, { showHidden: true, depth: 9 })).not.toMatch(/refresh-(one|two)|access-one/);
});

test.each(['basic', 'post'] as const)('hides the secrets that a refusal repeats (%s)', async (clientAuth) => {
  const echo: Handler = ({ text, headers }) =>
    reply(400, { error: 'invalid_request', error_description: `${text} ${headers.authorization}` });
  const { sent } = await setUp([echo], { refreshToken: 'refresh/one', clientAuth });
  const { message } = await failure(sent());
  expect(message).toContain('refresh_token=[FILTERED]');
  expect(message).not.toMatch(/tea_secret|refresh%2Fone|Basic \w/);
});

test('keeps the access token out of logs, and the auth out of a console', async () => {
  const { auth, client, sent } = await setUp([granted]);
  const lines: unknown[] = [];
  const write = (...entry: unknown[]) => lines.push(entry);
  await sent();
  await client.extend({ log: { logger: { info: write, warn: write, error: write } } }).get('/me');
  expect(lines).toHaveLength(1);
  expect(inspect([lines, auth], { showHidden: true, depth: 9 })).not.toMatch(/access-one|tea_secret/);
});

test('follows no redirect of the token endpoint', async () => {
  const other = await serve(granted);
  const { sent } = await setUp([reply(307, undefined, { location: other.url })], { clientAuth: 'post' });
  await expect(sent()).rejects.toThrow('307: a redirect, which is not followed');
  expect(other.requests).toEqual([]);
});

test('retries client credentials, but never sends a refresh token again that may have been spent', async () => {
  const flaky = await setUp([reply(500, undefined, now), granted]);
  expect(await flaky.sent()).toBe('Bearer access-one');

  const cut: Handler = (_, response) => void response.destroy();
  const { issuer, sent } = await setUp([reply(503, undefined, now), cut], { refreshToken: 'refresh-one' });
  const error = await failure(sent());
  expect(error).toBeInstanceOf(NetworkError);
  expect(inspect(error, { showHidden: true, depth: 9 })).not.toMatch(/refresh-one|tea_secret/);
  expect(issuer.requests).toHaveLength(2);
});

test('keeps a refresh token that the issuer does not rotate', async () => {
  const onTokens = vi.fn();
  const { issuer, sent } = await setUp([granted], { refreshToken: 'refresh-one', onTokens });
  await sent();
  vi.setSystemTime(Date.now() + 3_600_000);
  await sent();
  expect(issuer.lines()).toEqual(
    Array(2).fill('POST /token refresh_token=refresh-one&grant_type=refresh_token'),
  );
  expect(onTokens.mock.lastCall).toEqual([
    { accessToken: 'access-one', refreshToken: 'refresh-one', expiresAt: Date.now() + 3_600_000 },
  ]);
});

test('goes on with the old token while the issuer is down, until it expires', async () => {
  const { issuer, sent } = await setUp([granted, reply(500)], { refreshToken: 'refresh-one' });
  vi.setSystemTime(Date.now());
  await sent();
  vi.setSystemTime(Date.now() + 3_550_000);
  expect([await sent(), await sent()]).toEqual(['Bearer access-one', 'Bearer access-one']);
  expect(issuer.requests).toHaveLength(2);
  vi.setSystemTime(Date.now() + 50_000);
  expect(await failure(sent())).toMatchObject({ name: 'OAuthError', status: 500 });
});

test('gives up on a silent issuer', async () => {
  const { sent } = await setUp([() => undefined], { timeout: 50 });
  expect(await failure(sent())).toBeInstanceOf(TimeoutError);
});

const metadata =
  (more: object = {}): Handler =>
  ({ headers }) => ({
    issuer: `http://${headers.host}/eu`,
    token_endpoint: `http://${headers.host}/token`,
    ...more,
  });

test('finds RFC 8414 metadata, and obeys its way to send the secret', async () => {
  const onlyPost = metadata({ token_endpoint_auth_methods_supported: ['client_secret_post'] });
  const { issuer, sent } = await setUp([reply(404), onlyPost, granted], { issuer: '' });
  await sent();
  expect(issuer.lines()).toEqual([
    'GET /eu/.well-known/openid-configuration',
    'GET /.well-known/oauth-authorization-server/eu',
    'POST /token grant_type=client_credentials&client_id=shop-1.apps&client_secret=tea_secret-99',
  ]);
});

test.each([
  [{ issuer: 'https://other.example.com' }, 'it is https://other.example.com'],
  [{ token_endpoint: 'http://id.example.com/token' }, 'must use HTTPS'],
  [{ token_endpoint: undefined }, 'no token_endpoint'],
])('refuses the metadata %j, and asks again at the next call', async (flaw, text) => {
  const loopbackOnly: typeof fetch = (request, init) => {
    expect((request as Request).url).toContain('//127.0.0.1');
    return fetch(request, init);
  };
  const { sent } = await setUp([metadata(flaw), metadata(), granted], { issuer: '', fetch: loopbackOnly });
  await expect(sent()).rejects.toThrow(text);
  expect(await sent()).toBe('Bearer access-one');
});

test('an empty refresh token is an error, and does not fall back to client credentials', async () => {
  const { issuer, sent } = await setUp([granted], { refreshToken: '' });
  expect(await failure(sent())).toBeInstanceOf(ParamError);
  expect(issuer.requests).toEqual([]);
});

test.each<[object, string]>([
  [{ tokenUrl: 'http://id.example.com/token' }, 'must use HTTPS'],
  [{ issuer: 'http://127.0.0.1.example.com' }, 'must use HTTPS'],
  [{ tokenUrl: 'https://ann:word@id.example.com' }, "can't hold a user or password"],
  [{ tokenUrl: '/token' }, 'a whole URL'],
  [{}, 'exactly one of tokenUrl and issuer'],
  [{ issuer: 'https://id.example.com', clientId: undefined }, 'needs a clientId'],
  [{ issuer: 'https://id.example.com', clientSecret: undefined }, 'a clientSecret or a refreshToken'],
  [{ issuer: 'https://id.example.com', clientAuth: 'header' }, "'basic', 'post'"],
  [{ issuer: 'https://id.example.com', expiresAt: '2030-01-01' }, 'a number of milliseconds'],
])('refuses the options %j', (options, text) => {
  const make = () => oauth2({ ...credentials, ...options } as OAuth2Options);
  expect(make).toThrow(DefinitionError);
  expect(make).toThrow(text);
});
