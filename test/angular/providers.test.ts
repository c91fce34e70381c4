import { Fabric, startApp } from './support.js';
import {
  ApplicationRef,
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  InjectionToken,
  Injector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { bearer } from 'kyrie';
import { injectResource, provideKyrie } from 'kyrie/angular';
import { describe, expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';

const silk = { id: 1, name: 'silk' };
const whenStable = () => TestBed.inject(ApplicationRef).whenStable();

test('options may come from other providers', async () => {
  const server = await serve(silk);
  const token = new InjectionToken('token', { factory: () => 'injected' });
  const { Fabrics } = startApp(provideKyrie(() => ({ baseUrl: server.url, auth: bearer(inject(token)) })));
  expect(await Fabrics.find({ id: 1 })).toBeInstanceOf(Fabric);
  expect(server.requests[0]!.headers.authorization).toBe('Bearer injected');
});

test('a name or a route has a client of its own', async () => {
  const server = await serve(silk);
  const at = (path: string) => ({ baseUrl: server.url + path });
  const { Fabrics } = startApp(provideKyrie(at('/shop')), provideKyrie(at('/mill'), 'mill'));
  const route = createEnvironmentInjector([provideKyrie(at('/admin'))], TestBed.inject(EnvironmentInjector));
  await runInInjectionContext(route.get(Injector), () => injectResource(Fabric)).find({ id: 1 });
  await runInInjectionContext(route.get(Injector), () => injectResource(Fabric, 'mill')).find({ id: 1 });
  await Fabrics.find({ id: 1 });
  expect(server.lines()).toEqual(['GET /admin/fabrics/1', 'GET /mill/fabrics/1', 'GET /shop/fabrics/1']);
});

test.each([
  [() => injectResource(Fabric, 'mill'), "Add provideKyrie(options, 'mill') to the application's providers"],
  [() => injectResource(undefined as never), 'takes a class that extends Model, not undefined'],
  [() => injectResource(Fabric), 'takes options, or a function that returns them, not an object (Promise)'],
])('a mistake is named: %#', (mistake, message) => {
  startApp(provideKyrie(() => Promise.resolve({}) as never));
  expect(() => TestBed.runInInjectionContext(mistake)).toThrow(message);
});

describe.each([
  ['HttpClient', {}],
  ['fetch', { fetch }],
])('through %s, whenStable waits', (_, transport) => {
  test('over a retry, until the record is filled', async () => {
    const server = await serve(reply(503), silk);
    const { Fabrics } = startApp(
      provideKyrie({ baseUrl: server.url, retry: { interval: 30 }, ...transport }),
    );
    const fabric = new Fabrics({ id: 1 });
    void fabric.reload();
    await whenStable();
    expect(fabric.name).toBe('silk');
  });

  test('for every page of a walk, and for what follows it', async () => {
    const server = await serve(reply(200, [silk], { link: '</fabrics?page=2>; rel="next"' }), [{ id: 2 }]);
    const { Fabrics } = startApp(provideKyrie({ baseUrl: server.url, ...transport }));
    let count = 0;
    void Fabrics.all()
      .toArray()
      .then((all) => (count = all.length));
    await whenStable();
    expect(count).toBe(2);
  });

  test('no longer than a call that fails', async () => {
    const server = await serve(reply(404));
    let error: unknown;
    startApp(provideKyrie({ baseUrl: server.url, ...transport }))
      .client.get('/')
      .catch((thrown: unknown) => (error = thrown));
    await whenStable();
    expect(error).toMatchObject({ status: 404 });
  });
});
