import { startApp } from './support.js';
import {
  HttpEventType,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
  type HttpInterceptorFn,
} from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { apiKey, NetworkError, NotFoundError, TimeoutError, type Progress } from 'kyrie';
import { provideKyrie, type KyrieOptions } from 'kyrie/angular';
import { once } from 'node:events';
import { inspect } from 'node:util';
import { catchError, of, Subject, takeUntil, throwError } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { failure, held, reply, serve } from '../support/server.js';

const silk = { id: 1, name: 'silk' };
const retry = { interval: 0 };

const appWith = (options: KyrieOptions, ...interceptors: HttpInterceptorFn[]) =>
  startApp(provideHttpClient(withInterceptors(interceptors)), provideKyrie(options));

const signIn: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { authorization: 'Bearer from-interceptor' } }));

/** A server that never answers. `closed` settles when the client hangs up. */
async function silentServer() {
  const { arrived, handler } = held();
  const server = await serve(handler);
  const closed = once(server.server, 'request').then(([, response]) =>
    once(response as EventTarget, 'close'),
  );
  return { ...server, arrived, closed };
}

describe('interceptors', () => {
  test('see each attempt', async () => {
    const server = await serve(reply(503), silk);
    const fabric = await appWith({ baseUrl: server.url, retry }, signIn).Fabrics.find({ id: 1 });
    expect(fabric.name).toBe('silk');
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(
      Array(2).fill('Bearer from-interceptor'),
    );
  });

  test('get a JSON body as data, and may change it', async () => {
    const server = await serve(silk);
    const { Fabrics } = appWith({ baseUrl: server.url }, (request, next) =>
      next(request.clone({ body: { ...(request.body as object), shop: 7 } })),
    );
    await new Fabrics({ name: 'silk' }).create();
    expect(server.lines()).toEqual(['POST /fabrics {"name":"silk","shop":7}']);
  });

  test('may answer with data', async () => {
    const { Fabrics } = appWith({ baseUrl: 'http://127.0.0.1' }, () => of(new HttpResponse({ body: silk })));
    expect({ ...(await Fabrics.find({ id: 1 })) }).toEqual(silk);
  });

  test('may throw an error of their own, which is not retried', async () => {
    const server = await serve(reply(403));
    const signedOut = new Error('signed out');
    const { Fabrics } = appWith({ baseUrl: server.url, retry }, (request, next) =>
      next(request).pipe(catchError(() => throwError(() => signedOut))),
    );
    expect(await failure(Fabrics.find({ id: 1 }))).toBe(signedOut);
    expect(server.requests).toHaveLength(1);
  });

  test('are passed by where the client has a fetch of its own', async () => {
    const server = await serve(silk);
    await appWith({ baseUrl: server.url, fetch }, signIn).Fabrics.find({ id: 1 });
    expect(server.requests[0]!.headers).not.toHaveProperty('authorization');
  });

  test.each([
    ['redirect', (url: string) => reply(302, undefined, { location: url })],
    ['next-page link', (url: string) => reply(200, [], { link: `<${url}>; rel="next"` })],
  ])('add no credential to a %s to another origin', async (_, pointAt) => {
    const stranger = await serve([silk]);
    const server = await serve(pointAt(`${stranger.url}/more`));
    const auth = apiKey({ header: 'x-key', value: 'own-key' });
    expect(await appWith({ baseUrl: server.url, auth }, signIn).Fabrics.all().toArray()).toHaveLength(1);
    expect(server.requests[0]!.headers).toMatchObject({
      'x-key': 'own-key',
      authorization: 'Bearer from-interceptor',
    });
    expect(JSON.stringify(stranger.requests[0]!.headers)).not.toMatch(/own-key|from-interceptor/);
  });
});

describe('bodies', () => {
  test('keep the digits of a large integer, both ways', async () => {
    const server = await serve('{"id":9007199254740993}');
    const { Fabrics, client } = appWith({ baseUrl: server.url });
    const { id } = await Fabrics.find({ id: 1 });
    await client.post('/orders', { body: { id } });
    expect(server.lines()[1]).toBe('POST /orders {"id":9007199254740993}');
  });

  test.each([
    ['a byte-order mark', '\ufeff{"id":1,"name":"crêpe"}', 'application/json'],
    ['Latin-1', Buffer.from('{"id":1,"name":"crêpe"}', 'latin1'), 'application/json; charset=ISO-8859-1'],
    ['UTF-16', Buffer.from('{"id":1,"name":"crêpe"}', 'utf16le'), 'application/json; charset="utf-16le"'],
    ["Angular's script guard", `)]}',\n{"id":1,"name":"crêpe"}`, 'application/json'],
  ])('are read with %s', async (_, body, type) => {
    const server = await serve(reply(200, body, { 'content-type': type }));
    expect((await appWith({ baseUrl: server.url }).Fabrics.find({ id: 1 })).name).toBe('crêpe');
  });

  test.each(['blob', 'stream'] as const)('stay bytes as a %s, whatever is accepted', async (returns) => {
    const bytes = Buffer.from([0xff, 0xfe, 0, 0x80]);
    const server = await serve((request) => reply(200, request.bytes, { 'content-type': 'image/png' }));
    const { client } = appWith({ baseUrl: server.url, headers: { accept: 'application/json' } });
    const { data } = await client.post<BodyInit>('/echo', { body: bytes, returns });
    expect(Buffer.from(await new Response(data).arrayBuffer())).toEqual(bytes);
  });

  test('go as multipart with their boundary', async () => {
    const server = await serve({});
    await appWith({ baseUrl: server.url }).client.post('/swatches', {
      body: { file: new File(['warp'], 'a.txt') },
    });
    const { text, headers } = server.requests[0]!;
    expect(text).toContain(`--${headers['content-type']!.split('boundary=')[1]!}\r\n`);
    expect(text).toContain('filename="a.txt"');
  });

  test('survive a middleware that builds a new request', async () => {
    const server = await serve(silk);
    const { Fabrics } = appWith({
      baseUrl: server.url,
      middleware: [(request, next) => next(new Request(request, { headers: request.headers }))],
    });
    await new Fabrics({ name: 'crêpe' }).create();
    expect(server.lines()).toEqual(['POST /fabrics {"name":"crêpe"}']);
  });

  test('report their progress', async () => {
    const server = await serve(reply(200, 'four', { 'content-length': '4', 'content-type': 'text/plain' }));
    const seen: Progress[] = [];
    await appWith({ baseUrl: server.url }).client.get('/', { onDownloadProgress: (each) => seen.push(each) });
    expect(seen.at(-1)).toEqual({ percent: 1, transferredBytes: 4, totalBytes: 4 });
  });
});

describe('failures', () => {
  test("are Kyrie's errors, with the server's reason", async () => {
    const server = await serve(reply(404, { message: 'no such fabric' }));
    const error = await failure(appWith({ baseUrl: server.url }).Fabrics.find({ id: 9 }));
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error.message).toBe(`Fabric.find: GET ${server.url}/fabrics/9 → 404 Not Found: no such fabric`);
  });

  test('fill errors from a 422, and a 204 is a success', async () => {
    const server = await serve(reply(422, { errors: { name: ['is taken'] } }), reply(204));
    const fabric = appWith({ baseUrl: server.url }).Fabrics.fromWire(silk);
    expect(await fabric.update({ name: 'wool' })).toBe(false);
    expect(fabric.errors).toEqual({ name: ['is taken'] });
    expect(await fabric.save()).toBe(true);
  });

  test('of the connection are retried, and print no secret', async () => {
    const server = await serve((_, response) => void response.destroy());
    const auth = apiKey({ query: 'key', value: 'own-key' });
    const error = await failure(appWith({ baseUrl: server.url, retry, auth }).Fabrics.find({ id: 1 }));
    expect(error).toBeInstanceOf(NetworkError);
    expect(server.requests).toHaveLength(3);
    expect(inspect(error, { depth: null })).not.toContain('own-key');
  });
});

describe('cancelling', () => {
  test('an abort closes the connection', async () => {
    const server = await silentServer();
    const controller = new AbortController();
    const call = appWith({ baseUrl: server.url }).Fabrics.find({ id: 1 }, { signal: controller.signal });
    await server.arrived;
    controller.abort('left the page');
    expect(await failure(call)).toBe('left the page');
    await server.closed;
  });

  test('a timeout is a TimeoutError, and unsubscribes', async () => {
    const events = new Subject<never>();
    const { Fabrics } = appWith({ baseUrl: 'http://127.0.0.1', timeout: 20, retry: false }, () => events);
    expect(await failure(Fabrics.find({ id: 1 }))).toBeInstanceOf(TimeoutError);
    expect(events.observed).toBe(false);
  });

  test('an interceptor that unsubscribes aborts the call', async () => {
    const server = await silentServer();
    const navigated = new Subject<void>();
    const { Fabrics } = appWith({ baseUrl: server.url, retry }, (request, next) =>
      next(request).pipe(takeUntil(navigated)),
    );
    const call = Fabrics.find({ id: 1 });
    await server.arrived;
    navigated.next();
    expect((await failure(call)).name).toBe('AbortError');
    await server.closed;
    expect(server.requests).toHaveLength(1);
  });

  test('the end of the application aborts its calls', async () => {
    const server = await silentServer();
    const call = appWith({ baseUrl: server.url }).Fabrics.find({ id: 1 });
    await server.arrived;
    TestBed.resetTestingModule();
    expect((await failure(call)).name).toBe('AbortError');
    await server.closed;
  });
});

test('HttpTestingController sees data and answers with data', async () => {
  const { Fabrics } = startApp(provideHttpClientTesting(), provideKyrie({ baseUrl: 'http://127.0.0.1' }));
  const http = TestBed.inject(HttpTestingController);
  const fabric = new Fabrics({ name: 'silk' });
  const created = fabric.create();
  const call = await vi.waitFor(() => http.expectOne({ method: 'POST', url: 'http://127.0.0.1/fabrics' }));
  expect(call.request.body).toEqual({ name: 'silk' });
  call.flush(silk);
  expect(await created).toBe(true);
  expect(fabric.id).toBe(1);
  http.verify();
});

test("upload progress is the backend's", async () => {
  const { client } = startApp(provideHttpClientTesting(), provideKyrie({ baseUrl: 'http://127.0.0.1' }));
  const onUploadProgress = vi.fn();
  const sent = client.put('/swatch', { body: 'four', onUploadProgress });
  const call = await vi.waitFor(() => TestBed.inject(HttpTestingController).expectOne({ method: 'PUT' }));
  call.event({ type: HttpEventType.UploadProgress, loaded: 1, total: 4 });
  call.flush(null);
  await sent;
  expect(onUploadProgress.mock.calls).toEqual([[{ percent: 0.25, transferredBytes: 1, totalBytes: 4 }]]);
});
