// Angular's packages are compiled as they load, unless a build has linked them.
import '@angular/compiler';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { test, type TestContext } from 'node:test';
import { provideHttpClient, withFetch, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import {
  ApplicationRef,
  Component,
  inject,
  provideZonelessChangeDetection,
  signal,
  VERSION,
} from '@angular/core';
import { FormControl, FormGroup } from '@angular/forms';
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { apiKey, Crud, pageNumber, Read, Resource, Write } from 'kyrie';
import {
  injectClient,
  injectResource,
  pageResource,
  provideKyrie,
  recordResource,
  type KyrieOptions,
} from 'kyrie/angular';
import { bindForm } from 'kyrie/angular/reactive-forms';

@Resource()
class Fabric extends Crud<Fabric>('/fabrics', {
  paginate: pageNumber({ size: 1, total: { header: 'x-total' } }),
}) {
  @Read() readonly id!: number;
  @Write() name!: string;
}

const json = { 'content-type': 'application/json' };

async function serve(t: TestContext, listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const signIn: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { 'x-user': 'own-user' } }));

/** Runs `work` in the root component of a render on the server, which lasts until it ends. */
async function render<Result>(options: KyrieOptions, work: () => Promise<Result>, backend = [withFetch()]) {
  let outcome!: Promise<Result>;
  @Component({ selector: 'app-root', template: '' })
  class Root {
    readonly started = (outcome = work());
  }
  const providers = [
    provideZonelessChangeDetection(),
    provideServerRendering(),
    provideClientHydration(),
    provideHttpClient(...backend, withInterceptors([signIn])),
    provideKyrie(options),
  ];
  const bootstrap = async () => {
    const app = await bootstrapApplication(Root, { providers });
    await outcome;
    return app;
  };
  await renderApplication(bootstrap, { document: '<app-root></app-root>' });
  return outcome;
}

test('this is Angular 20.0, which has no Signal Forms', async () => {
  assert.equal(VERSION.full, '20.0.0');
  await assert.rejects(import('kyrie/angular/forms'), /signals.*@angular[\\/]forms/);
});

for (const [name, backend] of [
  ['fetch', [withFetch()]],
  ['XHR', []],
] as const) {
  test(`through ${name}, a redirect takes no credential to another origin`, async (t) => {
    const seen: string[] = [];
    const stranger = await serve(t, ({ headers }, response) =>
      response.writeHead(200, json).end(JSON.stringify(headers)),
    );
    const baseUrl = await serve(t, ({ headers }, response) => {
      seen.push(`${headers['x-api-key']} ${headers['x-user']}`);
      response.writeHead(302, { location: stranger }).end();
    });
    const auth = apiKey({ header: 'x-api-key', value: 'own-key' });
    const { text } = await render({ baseUrl, auth }, () => injectClient().get('/'), [...backend]);
    assert.deepEqual(seen, ['own-key own-user']);
    assert.match(text, /"host"/);
    assert.doesNotMatch(text, /own-/);
  });
}

test("a call gets neither another tenant's response nor an empty blob", async (t) => {
  const baseUrl = await serve(t, ({ headers }, response) => response.end(headers['x-tenant']));
  const answers = await render({ baseUrl }, async () => {
    const client = injectClient();
    const as = (tenant: string) => ({ headers: { 'x-tenant': tenant } });
    const text = async (tenant: string) => (await client.get('/', { ...as(tenant), returns: 'text' })).data;
    const blob = async () => (await client.get('/file', { ...as('c'), returns: 'blob' })).data.text();
    return [await text('a'), await text('b'), await blob(), await blob()];
  });
  assert.deepEqual(answers, ['a', 'b', 'c', 'c']);
});

test('resources, the store and a reactive form work together', async (t) => {
  const rows = [
    { id: 1, name: 'silk' },
    { id: 2, name: 'wool' },
  ];
  const baseUrl = await serve(t, ({ method, url = '' }, response) => {
    if (method === 'PATCH') return response.writeHead(422, json).end('{"errors":{"name":["is taken"]}}');
    if (method === 'POST')
      return response.writeHead(201, json).end(JSON.stringify((rows[2] = { id: 3, name: 'linen' })));
    const body = url === '/fabrics/1' ? rows[0] : [rows[Number(/page=(\d)/.exec(url)?.[1] ?? 1) - 1]];
    return response.writeHead(200, { ...json, 'x-total': rows.length }).end(JSON.stringify(body));
  });
  await render({ baseUrl, store: true }, async () => {
    const app = inject(ApplicationRef);
    const Fabrics = injectResource(Fabric);
    const page = signal(1);
    const fabrics = pageResource(Fabric, 'all', () => ({}), page);
    const fabric = recordResource(Fabric, () => ({ id: 1 }));
    const group = new FormGroup({ name: new FormControl('') });
    bindForm(group, fabric.value);
    const until = async (isDone: () => unknown) => {
      while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 5)).then(() => app.tick());
    };
    const shown = () => fabrics.value()?.items[0].name;

    await until(() => fabrics.hasValue() && group.value.name);
    group.controls.name.setValue('satin');
    assert.equal(shown(), 'satin');
    await fabric.value()!.save();
    assert.deepEqual(group.controls.name.errors, { server: ['is taken'] });
    page.set(2);
    assert.deepEqual([shown(), fabrics.isLoading()], ['satin', true]);
    await until(() => shown() === 'wool');
    await new Fabrics({ name: 'linen' }).save();
    await until(() => fabrics.value()?.pageCount === 3);
  });
});
