import * as fc from 'fast-check';
import { bearer, createClient, DefinitionError, filterPatterns, type LogEntry } from 'kyrie';
import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { logged } from './logged.js';

const email = 'ann@example.com';

test('a key is hidden in any case, at any depth and in every place, and nothing real is altered', async () => {
  const body = { users: [{ EMail: email, name: 'Ann' }] };
  const { entry, received, outcome } = await logged(
    { filters: ['email'] },
    { headers: { Email: email }, query: { user: { email }, q: 'email' }, body },
    reply(200, { email }, { email }),
  );
  expect(entry).toMatchObject({
    request: {
      headers: { email: 'ann...[FILTERED]' },
      body: '{"users":[{"EMail":"ann...[FILTERED]","name":"Ann"}]}',
    },
    response: { headers: { email: 'ann...[FILTERED]' }, body: '{"email":"ann...[FILTERED]"}' },
  });
  expect(entry.url).toMatch(/\?user%5Bemail%5D=ann\.\.\.\[FILTERED\]&q=email$/);
  expect([received.headers.email, received.query.get('user[email]'), JSON.parse(received.text)]).toEqual([
    email,
    email,
    body,
  ]);
  expect([outcome, body.users[0]!.EMail]).toMatchObject([{ data: { email } }, email]);
});

test.each<[string | RegExp, unknown, string]>([
  ['email', { email: 'a@bc' }, '{"email":"[FILTERED]"}'],
  ['email', { email: '😀😀😀😀😀' }, '{"email":"😀😀😀...[FILTERED]"}'],
  ['email', { email: [email], other: { email: null } }, '{"email":"[FILTERED]","other":{"email":null}}'],
  ['email', { emails: 2, note: 'email' }, '{"emails":2,"note":"email"}'],
  ['email', 'email=ann%40example.com&a=1', 'email=ann...[FILTERED]&a=1'],
  ['email', `{"email": "${email}", "cut`, '{"email": "ann...[FILTERED]", "cut'],
  ['email', { inner: JSON.stringify({ email }) }, String.raw`{"inner":"{\"email\":\"ann...[FILTERED]\"}"}`],
  [
    'email',
    [{ op: 'add', path: '/email', value: email }],
    '[{"op":"add","path":"/email","value":"ann...[FILTERED]"}]',
  ],
  ['phone', { phone: 41791234567 }, '{"phone":"417...[FILTERED]"}'],
  ['email::gone', { email }, '{"email":"gone"}'],
  ['email::', { email }, '{"email":""}'],
  [
    'password',
    { password: 'hunter22', again: 'hunter22' },
    '{"password":"hun...[FILTERED]","again":"[FILTERED]"}',
  ],
  ['password::gone', 'password=hunter22&again=hunter22', 'password=gone&again=[FILTERED]'],
  [
    /(email=)([^&]+)/,
    `email=${email}&a=1&email=${email}`,
    'email=ann...[FILTERED]&a=1&email=ann...[FILTERED]',
  ],
  [/(email=)([^&]+)/, `EMAIL=${email}`, `EMAIL=${email}`],
  ['/(email=)([^&]+)/', `EMAIL=${email}`, 'EMAIL=ann...[FILTERED]'],
  [/(password=)([^&]+)/, 'password=hunter22', 'password=[FILTERED]'],
  [/email/, { email: 1 }, '{"email":1}'],
  [
    /\d{12}/,
    { card: 411111111111, note: 'is 411111111111' },
    '{"card":"411...[FILTERED]","note":"is 411...[FILTERED]"}',
  ],
  ['/email=[^&]+/::email=$&', `a=1&email=${email}`, 'a=1&email=$&'],
  [filterPatterns.EMAIL, { email }, '{"email":"ann...[FILTERED]"}'],
  [filterPatterns.USERNAME, { userName: 'annabel' }, '{"userName":"ann...[FILTERED]"}'],
  [filterPatterns.CLIENT_ID, { clientId: 'abcdef' }, '{"clientId":"abc...[FILTERED]"}'],
  [filterPatterns.PASSWORD, { password: 'hunter22' }, '{"password":"[FILTERED]"}'],
  [filterPatterns.CLIENT_SECRET, 'client_secret=abcdef', 'client_secret=[FILTERED]'],
])('the filter %s on %j', async (filter, body, expected) => {
  expect((await logged({ filters: [filter] }, { body })).entry.request.body).toBe(expected);
});

test('no filter shows the start of a credential', async () => {
  const call = { headers: { 'x-copy': 'SECRET' }, body: { copy: 'SECRET' } };
  const { entry } = await logged(
    { filters: ['authorization', 'x-copy', 'copy'] },
    call,
    {},
    { auth: bearer('SECRET') },
  );
  expect(entry.request).toMatchObject({
    headers: { authorization: '[FILTERED]', 'x-copy': '[FILTERED]' },
    body: '{"copy":"[FILTERED]"}',
  });
});

test('filters apply to printed errors, and not to the body that a program reads', async () => {
  const body = { email: [`${email} is taken`] };
  const { outcome, entry } = await logged(
    { filters: ['email'], replacement: '█' },
    {},
    reply(422, body, { 'set-cookie': 'a=b' }),
  );
  expect(JSON.stringify([outcome, entry])).not.toContain(email);
  expect(entry.error!.message).toContain('{"email":"█"}');
  expect(outcome).toMatchObject({ body });
});

test('a long secret is hidden in a spelling that nobody foresaw', async () => {
  const token = 'Zm9vYmFyYmF6cXV4/cXV1eGNvcmdlZ3Jh';
  const { entry } = await logged({}, { query: { token } }, reply(401, token.replace('/', '&#x2f;')));
  expect(entry.response!.body).toBe('[FILTERED]&#x2f;[FILTERED]');
});

test.each([
  ["O'Neil-99", 'O&#39;Neil-99'],
  ["O'Neil&99", 'O&#x27;Neil&amp;99'],
  ['p/ss=w0', 'p%2fss%3dw0'],
  ['crêpe-99', String.raw`cr\u00eape-99`],
  ['a&b<crêpe', String.raw`a\u0026b\u003ccrêpe`],
])('the password %s is hidden where a server spells it %s', async (password, echo) => {
  const { entry } = await logged({}, { body: { password } }, reply(400, `bad ${echo}.`));
  expect(entry.response!.body).toBe('bad [FILTERED].');
});

test('a token that the server cuts short is hidden', async () => {
  const token = 'key_abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJ';
  const { entry } = await logged({}, {}, reply(401, `bad ${token.slice(0, 38)}…`), { auth: bearer(token) });
  expect(entry.error!.message).toMatch(/: bad \[FILTERED\]…$/);
});

test('a long secret that repeats itself gets one replacement', async () => {
  const password = 'x-'.repeat(50_000);
  const { entry } = await logged({}, { body: { password } }, reply(400, `bad ${password}.`));
  expect(entry.response!.body).toBe('bad [FILTERED].');
});

test.each([
  'X-Authorization',
  'new_password2',
  'passwordConfirm',
  'password_hash',
  'passcode',
  'client_assertion',
])('%s is known for a secret by its name', async (key) => {
  const sent = { [key]: 'QZX-1' };
  const { entry } = await logged({}, { headers: sent, query: sent, body: sent });
  expect(JSON.stringify(entry)).not.toContain('QZX');
});

test('what is no secret stays readable', async () => {
  const body = {
    pageToken: 'abcdef',
    next_token: 'abcdef',
    max_tokens: 1000,
    author: 'annabel',
    key: 'colour',
  };
  expect((await logged({}, { body })).entry.request.body).toBe(JSON.stringify(body));
});

test('a pattern that cannot be read is refused at once', () => {
  expect(() => createClient({ log: { filters: ['/(/'] } })).toThrow(DefinitionError);
});

test.each(['a', 'token=', '"token":"\\', '://', 'a.', '"token":['])(
  'redaction gets through a long run of %j',
  async (piece) => {
    const { entry } = await logged(
      { filters: ['email'] },
      { query: { token: 'aaaab' } },
      piece.repeat(300_000 / piece.length),
    );
    expect(entry.response!.body!.length).toBeLessThanOrEqual(4097);
  },
);

test('any secret, sent anywhere and echoed in any spelling, is hidden', async () => {
  let echo = '';
  const { url } = await serve(() => reply(400, echo));
  let printed: string[] = [];
  const logger = (entry: LogEntry) => printed.push(JSON.stringify(entry));
  const api = createClient({ baseUrl: url, log: { logger } });
  const awkward = fc.string({
    unit: fc.constantFrom(...Array.from('a1 &=+%"\'\\/<>?#@:;,{}[]é😀')),
    maxLength: 6,
  });
  // The marks survive every spelling, so either of them in the output is part of the secret.
  const secrets = awkward.map((middle) => `QZ${middle}ZQ`);
  const keys = fc.constantFrom('password', 'accessToken', 'client_secret', 'API-KEY');
  const places = fc.constantFrom<(data: Record<string, string>) => object>(
    (query) => ({ query }),
    (data) => ({ body: { list: [data] } }),
    (data) => ({ body: JSON.stringify(data) }),
    (data) => ({ body: { user: data }, format: 'form' }),
    (data) => ({ body: new URLSearchParams(data) }),
    (data) => ({ body: { ...data, file: new Blob() } }),
  );
  const spellings = fc.constantFrom<(secret: string) => string>(
    (secret) => `bad ${secret}`,
    (secret) => JSON.stringify({ message: `bad ${secret}` }),
    (secret) => JSON.stringify({ [secret]: ['is bad'] }),
    (secret) => JSON.stringify([secret]).slice(0, -1),
    (secret) => `at /x?k=${encodeURIComponent(secret)}`,
    (secret) => new URLSearchParams({ got: secret }).toString(),
    (secret) =>
      secret
        .replaceAll('&', '&amp;')
        .replaceAll('<', '&lt;')
        .replaceAll('>', '&gt;')
        .replaceAll('"', '&quot;'),
  );
  const isHidden = fc.property(secrets, keys, places, spellings, async (secret, key, place, spell) => {
    [printed, echo] = [[], spell(secret)];
    await api
      .post('/x', place({ [key]: secret }))
      .catch((error: unknown) => printed.push(JSON.stringify(error)));
    expect(printed).toHaveLength(2);
    expect(printed.join()).not.toMatch(/QZ|ZQ/);
  });
  await fc.assert(isHidden, { seed: 3, numRuns: 200 });
});
