import { apiKey, createClient, NetworkError, NotFoundError, TimeoutError, type ClientOptions } from 'kyrie';
import { createStubs, networkError, reply } from 'kyrie/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../support/server.js';

function stubbed(options?: ClientOptions) {
  const stubs = createStubs();
  const baseUrl = 'https://api.test/v1';
  return { stubs, api: createClient({ baseUrl, fetch: stubs.fetch, retry: { interval: 0 }, ...options }) };
}

describe('a path', () => {
  test.each([
    ['/fabrics/:id', '/fabrics/a%2Fb%20%25%C3%A9', { id: 'a/b %é' }],
    ['fabrics/{id}.json', '/fabrics/1.5.json', { id: '1.5' }],
    ['/v1/fabrics/:id', '/fabrics/1?extra=2', { id: '1' }],
    ['https://API.test:443/v1/fabrics/:id', '/fabrics/1', { id: '1' }],
    ['/jobs/:id:cancel', '/jobs/7:cancel', { id: '7' }],
    ['/files/{+path}/raw', '/files/a/b.txt/raw', { path: 'a/b.txt' }],
    ['/café (new)', '/caf%c3%a9%20(new)', {}],
    ['/search?kind=wool&q={text}', '/search?q=a+b&page=2&kind=wool', { text: 'a b' }],
    ['/', '', {}],
  ])('%s matches %s', async (template, path, params) => {
    const { stubs, api } = stubbed();
    stubs.get(template, (request) => request.params);
    expect((await api.get(path)).data).toEqual(params);
  });

  test.each([
    ['/fabrics', '/shops/1/fabrics'],
    ['/fabrics', '/fabrics/'],
    ['/fabrics/:id', '/fabrics/1/tags'],
    ['/a/b', '/a%2Fb'],
    ['/a.json', '/axjson'],
    ['/fabrics?page=2', '/fabrics?page=20'],
    ['https://other.test/v1/fabrics', '/fabrics'],
    ['/0/fabrics', 'https://api.test/v10/fabrics'],
  ])("%s doesn't match %s", async (template, path) => {
    const { stubs, api } = stubbed();
    stubs.get(template, {});
    await expect(api.get(path)).rejects.toThrow('No stub matches');
  });

  test('that says more wins, whatever the order, and the same path again replaces it', async () => {
    const { stubs, api } = stubbed();
    stubs.get('/fabrics/new?full=1', 'query').get('/fabrics/new', 'literal').get('/fabrics/:id', 'old');
    stubs.get('/fabrics/:id', 'template');
    const calls = ['/fabrics/new?full=1', '/fabrics/new', '/fabrics/1'].map((path) => api.get(path));
    expect((await Promise.all(calls)).map(({ data }) => data)).toEqual(['query', 'literal', 'template']);
    expect(stubs.verify).not.toThrow();
  });

  test("follows an extended client's base URL", async () => {
    const { stubs, api } = stubbed();
    stubs.get('/fabrics', ({ path }) => path);
    expect((await api.extend({ baseUrl: 'https://api.test/v2/' }).get('/fabrics')).data).toBe('/v2/fabrics');
  });
});

describe('a reply', () => {
  test.each([
    [[{ id: 1 }, { id: 2 }]],
    [{ status: 404, body: 'data' }],
    [{ id: 2n ** 64n }],
    ['text'],
    [0],
    [null],
  ])('of %o is the body of a 200', async (value) => {
    const { stubs, api } = stubbed();
    stubs.get('/', value);
    const { status, data } = await api.get('/');
    expect([status, data]).toEqual([200, value]);
  });

  test('may have a status and headers, be empty, or be a Response that serves twice', async () => {
    const { stubs, api } = stubbed();
    stubs.get('/gone', reply(404, { message: 'no such fabric' })).delete('/');
    stubs
      .head('/', reply(200, 'body', { headers: { etag: '"1"' } }))
      .put('/', new Response('made', { status: 201 }));
    await expect(api.get('/gone')).rejects.toThrow(NotFoundError);
    expect(await api.delete('/')).toMatchObject({ status: 204, data: undefined });
    const { headers, text } = await api.head('/');
    expect([headers.get('etag'), text]).toEqual(['"1"', '']);
    expect([(await api.put('/')).text, (await api.put('/')).text]).toEqual(['made', 'made']);
  });

  test('in a sequence meets the real retries, and the last one repeats', async () => {
    const { stubs, api } = stubbed();
    stubs.get('/', networkError(), reply(503), () => Promise.resolve({ id: 1 }));
    expect([(await api.get('/')).data, (await api.get('/')).data]).toEqual([{ id: 1 }, { id: 1 }]);
    expect(stubs.requests).toHaveLength(4);
  });

  test.each([
    [networkError(), 'stubbed connection failed'],
    [new Error('reset'), 'reset'],
  ])('that fails is a NetworkError', async (answer, why) => {
    const { stubs, api } = stubbed();
    stubs.post('/', answer);
    const error = await failure(api.post('/'));
    expect(error).toBeInstanceOf(NetworkError);
    expect(error.message).toContain(why);
  });

  test('waits for its delay, under fake timers too, and leaves no timer when aborted', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const { stubs } = stubbed();
    stubs.get('/', reply(200, 'late', { delay: 1000 }));
    const controller = new AbortController();
    const arrived = vi.fn();
    void stubs.fetch('https://api.test/').then(arrived);
    const aborted = failure(stubs.fetch('https://api.test/', { signal: controller.signal }));
    await vi.advanceTimersByTimeAsync(999);
    controller.abort('enough');
    expect([await aborted, vi.getTimerCount(), arrived.mock.calls.length]).toEqual(['enough', 1, 0]);
    await vi.advanceTimersByTimeAsync(1);
    expect(arrived).toHaveBeenCalledOnce();
  });

  test('that never comes is a TimeoutError', async () => {
    const { stubs, api } = stubbed({ timeout: 10, retry: false });
    stubs.get('/', reply(200, {}, { delay: Infinity }));
    await expect(api.get('/')).rejects.toThrow(TimeoutError);
  });

  test('that HTTP has no way to send is refused where it is written', () => {
    expect(() => reply(42)).toThrow('a status from 200 to 599');
    expect(() => reply(204, {})).toThrow("can't have a body");
  });
});

test('requests are recorded as sent', async () => {
  const { stubs, api } = stubbed({ auth: apiKey({ header: 'X-Key', value: 'secret' }) });
  stubs.patch('/fabrics/:id').post('/');
  await api.patch('/fabrics/1', { query: { ids: [1, 2], q: 'a,b' }, body: { name: 'é' } });
  await api.post('/', { body: { name: 'é' }, format: 'form' });
  await api.post('/', { body: { photo: new File(['pixels'], 'silk.png') } });
  await api.post('/', { body: '{cut', headers: { 'content-type': 'application/json' } });
  const [json, form, multipart, broken] = stubs.requests;
  expect(json).toMatchObject({
    method: 'PATCH',
    path: '/v1/fabrics/1',
    params: { id: '1' },
    query: { ids: ['1', '2'], q: 'a,b' },
    headers: { 'x-key': 'secret' },
    body: { name: 'é' },
    text: '{"name":"é"}',
  });
  expect([form?.body, broken?.body]).toEqual([{ name: 'é' }, '{cut']);
  expect(await ((multipart?.body as FormData).get('photo') as File).text()).toBe('pixels');
});

describe('a mistake', () => {
  test('an unmatched request fails once, with the list of stubs and no key', async () => {
    const { stubs, api } = stubbed({ auth: apiKey({ query: 'key', value: 'secret' }) });
    stubs.get('/fabrics?page=1', []).post('/fabrics', {});
    expect((await failure(api.get('/fabrics?page=2'))).message).toBe(
      'No stub matches GET https://api.test/v1/fabrics?page=2&key=…. The stubs are:\n  GET /fabrics?page=1\n  POST /fabrics',
    );
    expect(stubs.requests).toHaveLength(1);
  });

  test('verify names each one, even if its error was swallowed, until reset', async () => {
    const { stubs, api } = stubbed();
    stubs.get('/used', 1).get('/unused', 1).get('/twice', 1, 2);
    stubs.get('/broken', () => {
      throw new Error('expected a token');
    });
    for (const path of ['/used', '/twice', '/unknown', '/broken']) await api.get(path).catch(() => undefined);
    expect(stubs.requests).toHaveLength(4);
    expect((await failure(Promise.resolve().then(stubs.verify))).message.split('\n  ')).toEqual([
      "The calls don't match the stubs:",
      'No stub matches GET https://api.test/v1/unknown',
      'The stub GET /broken threw: expected a token',
      'GET /unused was never called',
      'GET /twice gave 1 of its 2 replies',
    ]);
    stubs.reset();
    expect(stubs.verify).not.toThrow();
    expect(stubs.requests).toEqual([]);
    await expect(api.get('/used')).rejects.toThrow('There are no stubs');
  });
});
