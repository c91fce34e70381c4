import { startApp } from './support.js';
import {
  provideHttpClient,
  withInterceptors,
  withRequestsMadeViaParent,
  withXhr,
} from '@angular/common/http';
import type { HttpInterceptorFn } from '@angular/common/http';
import {
  Component,
  createEnvironmentInjector,
  EnvironmentInjector,
  PLATFORM_ID,
  runInInjectionContext,
  TransferState,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  bootstrapApplication,
  provideClientHydration,
  withHttpTransferCacheOptions,
} from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { apiKey, NetworkError, type Client } from 'kyrie';
import { injectClient, provideKyrie, type KyrieOptions } from 'kyrie/angular';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { failure, reply, serve } from '../support/server.js';

// Each render says that Angular is in development mode.
beforeEach(() => void vi.spyOn(console, 'log').mockReturnValue());
afterEach(() => void vi.unstubAllGlobals().restoreAllMocks());

type Work<Result> = (client: Client) => Promise<Result>;
type Providers = Parameters<typeof createEnvironmentInjector>[0];

/** Runs `work` in a render on the server. `state` is what the page carries to the browser. */
async function onServer<Result>(options: KyrieOptions, work: Work<Result>, ...more: Providers) {
  vi.stubGlobal('ngServerMode', true);
  let outcome!: Promise<Result>;
  @Component({ selector: 'app-root', template: '' })
  class Root {
    readonly started = (outcome = work(injectClient()));
  }
  const providers = [provideServerRendering(), provideClientHydration(), provideKyrie(options), ...more];
  const html = await renderApplication((context) => bootstrapApplication(Root, { providers }, context), {
    document: '<app-root></app-root>',
  });
  const state = /<script id="ng-state".*?>(.*?)<\/script>/.exec(html)?.[1] ?? '{}';
  return { result: await outcome, state };
}

/** Runs `work` in an application that has that state, and takes itself for a browser's. */
function inBrowser<Result>(state: string, options: KyrieOptions, work: Work<Result>, ...more: Providers) {
  vi.stubGlobal('ngServerMode', false);
  const cache = withHttpTransferCacheOptions({}).ɵproviders;
  const app = startApp({ provide: PLATFORM_ID, useValue: 'browser' }, cache, provideKyrie(options), more);
  Object.assign(TestBed.inject(TransferState), { store: JSON.parse(state) as unknown });
  return work(app.client);
}

const tenantServer = () => serve(({ headers }) => ({ tenant: headers['x-tenant'] ?? 'none' }));
const asTenant = (tenant: string) => async (client: Client) =>
  (await client.get<{ tenant: string }>('/me', { headers: { 'X-Tenant': tenant } })).data.tenant;
const inTurn =
  (...works: Work<unknown>[]) =>
  async (client: Client) => {
    const results: unknown[] = [];
    for (const work of works) results.push(await work(client));
    return results;
  };

describe('a call gets no response that was meant for other headers', () => {
  test('in one render, or in the browser after it', async () => {
    const server = await tenantServer();
    const options = { baseUrl: server.url };
    const { result, state } = await onServer(options, inTurn(asTenant('a'), asTenant('b'), asTenant('a')));
    expect(result).toEqual(['a', 'b', 'a']);
    expect(await inBrowser(state, options, inTurn(asTenant('b'), asTenant('a')))).toEqual(['b', 'a']);
  });

  test('while the same call is sent once for both', async () => {
    const server = await tenantServer();
    const options = { baseUrl: server.url };
    const { state } = await onServer(options, inTurn(asTenant('ann'), asTenant('ann')));
    expect(await inBrowser(state, options, inTurn(asTenant('ann'), asTenant('bob')))).toEqual(['ann', 'bob']);
    expect(server.requests.map(({ headers }) => headers['x-tenant'])).toEqual(['ann', 'bob']);
  });

  test('where an interceptor adds the header', async () => {
    const server = await tenantServer();
    const tenants = ['a', 'b'];
    const addTenant: HttpInterceptorFn = (request, next) =>
      next(request.clone({ setHeaders: { 'X-Tenant': tenants.shift()! } }));
    const me = async (client: Client) => (await client.get('/me')).data;
    const http = provideHttpClient(withInterceptors([addTenant]));
    const { result } = await onServer({ baseUrl: server.url }, inTurn(me, me), http);
    expect(result).toEqual([{ tenant: 'a' }, { tenant: 'b' }]);
  });

  test('through two clients', async () => {
    const server = await tenantServer();
    const at = (tenant: string) => ({ baseUrl: server.url, headers: { 'X-Tenant': tenant } });
    const both = async (first: Client) => {
      const second = injectClient('second');
      return [(await first.get('/me')).data, (await second.get('/me')).data];
    };
    const { result } = await onServer(at('a'), both, provideKyrie(at('b'), 'second'));
    expect(result).toEqual([{ tenant: 'a' }, { tenant: 'b' }]);
  });

  test('unless ignoreHeaders names the difference', async () => {
    const server = await tenantServer();
    const options = { baseUrl: server.url, transferCache: { ignoreHeaders: ['X-Tenant'] } };
    const { state } = await onServer(options, asTenant('a'));
    expect(await inBrowser(state, options, asTenant('b'))).toBe('a');
  });
});

test('a read after a write is fresh, on the server and in the browser', async () => {
  let version = 0;
  const server = await serve(({ method }) => ({ version: method === 'GET' ? version : ++version }));
  const options = { baseUrl: server.url };
  const read = async (client: Client) => (await client.get<{ version: number }>('/')).data.version;
  const readWriteRead = inTurn(read, (client) => client.patch('/').then(() => 'written'), read);
  expect((await onServer(options, readWriteRead)).result).toEqual([0, 'written', 1]);
  const { state } = await onServer(options, read);
  expect(await inBrowser(state, options, readWriteRead)).toEqual([1, 'written', 2]);
});

test('a blob has its bytes, and a HEAD its headers, each time', async () => {
  const server = await serve(reply(200, Buffer.from([0xff, 0, 7]), { 'x-size': '3' }));
  const options = { baseUrl: server.url };
  const bytes = async (client: Client) => [
    ...new Uint8Array(await (await client.get('/', { returns: 'blob' })).data.arrayBuffer()),
  ];
  const size = async (client: Client) => (await client.head('/')).headers.get('x-size');
  const { result, state } = await onServer(options, inTurn(bytes, bytes, size, size));
  expect(result).toEqual([[255, 0, 7], [255, 0, 7], '3', '3']);
  expect(await inBrowser(state, options, inTurn(bytes, size))).toEqual([[255, 0, 7], '3']);
});

test('includeHeaders puts no response to a call with auth into the page', async () => {
  const server = await serve({ name: 'wool' });
  const auth = apiKey({ header: 'x-key', value: 'own-key' });
  const options = { baseUrl: server.url, auth, transferCache: { includeHeaders: ['x-page'] } };
  expect((await onServer(options, (client) => client.get('/'))).state).not.toContain('wool');
});

describe('a response over 1 MiB', () => {
  const large = 'x'.repeat(2 ** 20 + 1);

  test.each([
    ['with a length', { 'content-length': String(large.length) }],
    ['in chunks', {}],
  ])("%s is asked for once, and the error names Angular's limit", async (_, headers) => {
    const server = await serve(reply(200, large, headers));
    const { result } = await onServer({ baseUrl: server.url }, (client) => failure(client.get('/')));
    expect(result).toBeInstanceOf(NetworkError);
    expect(result.message).toContain('provideServerRendering({ maxResponseBodySize })');
    expect(server.requests).toHaveLength(1);
  });

  test('arrives once that limit is raised', async () => {
    const server = await serve(reply(200, large));
    vi.spyOn(console, 'warn').mockReturnValue();
    const raised = provideServerRendering({ maxResponseBodySize: 2 ** 21 });
    const { result } = await onServer(
      { baseUrl: server.url },
      (client) => client.get('/', { returns: 'text' }),
      raised,
    );
    expect(result.data).toHaveLength(large.length);
  });
});

describe('a redirect to another origin takes no credential along', () => {
  const signIn: HttpInterceptorFn = (request, next) =>
    next(request.clone({ setHeaders: { 'x-user': 'own-user' } }));

  async function redirectingServer() {
    const stranger = await serve({ from: 'stranger' });
    const server = await serve(reply(302, undefined, { location: stranger.url }));
    const options = { baseUrl: server.url, auth: apiKey({ header: 'x-api-key', value: 'own-key' }) };
    const check = (data: unknown) => {
      expect(data).toEqual({ from: 'stranger' });
      expect(server.requests[0]!.headers).toMatchObject({ 'x-api-key': 'own-key', 'x-user': 'own-user' });
      expect(JSON.stringify(stranger.requests[0]!.headers)).not.toContain('own-');
    };
    return { options, check };
  }

  test('with the XHR backend', async () => {
    vi.spyOn(console, 'warn').mockReturnValue();
    const { options, check } = await redirectingServer();
    const http = provideHttpClient(withXhr(), withInterceptors([signIn]));
    check((await onServer(options, (client) => client.get('/'), http)).result.data);
  });

  test.each([
    ['fetch', []],
    ['XHR', [withXhr()]],
  ])("from a route that sends through its parent's interceptors and %s", async (_, backend) => {
    const { options, check } = await redirectingServer();
    startApp(provideHttpClient(...backend, withInterceptors([signIn])));
    const providers = [provideHttpClient(withRequestsMadeViaParent()), provideKyrie(options)];
    const route = createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector));
    check((await runInInjectionContext(route, injectClient).get('/')).data);
  });
});
