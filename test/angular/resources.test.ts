import { startApp } from './support.js';
import {
  ApplicationRef,
  Component,
  computed,
  createEnvironmentInjector,
  EnvironmentInjector,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormControl, FormGroup } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import {
  Crud,
  Get,
  NotFoundError,
  pageNumber,
  Read,
  Resource,
  statusOf,
  Write,
  type Many,
  type Page,
} from 'kyrie';
import { injectResource, injectStore, pageResource, provideKyrie, recordResource } from 'kyrie/angular';
import { bindForm, recordForm } from 'kyrie/angular/forms';
import { describe, expect, expectTypeOf, onTestFinished, test, vi } from 'vitest';
import { held, reply, serve, type Handler } from '../support/server.js';

const paginate = pageNumber({ size: 2, total: { header: 'x-total' } });

@Resource()
class Yarn extends Crud<Yarn, { q?: string }>('/yarns', { paginate }) {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Get('/yarns') static list: Many<Yarn>;
}

@Resource()
class Needle extends Crud<Needle>('/needles') {
  @Read() readonly id!: number;
}

const inApp = <Result>(work: () => Result) => TestBed.runInInjectionContext(work);
const whenStable = () => TestBed.inject(ApplicationRef).whenStable();
const namesOn = (page: Page<Yarn> | undefined) => page?.items.map(({ name }) => name).join();

/** An application on an API of five yarns. `holdNext` delays the next answer, which is made at once. */
async function shop(store: boolean) {
  let rows = ['a', 'b', 'c', 'd', 'e'].map((name, index) => ({ id: index + 1, name }));
  const answer: Handler = ({ method, url, query, text }) => {
    if (url.startsWith('/needles')) return { id: 1 };
    if (query.get('q') === 'broken') return reply(400);
    const row = rows.find(({ id }) => url === `/yarns/${id}`);
    if (method === 'POST') return (rows = [{ ...(JSON.parse(text) as { name: string }), id: 9 }, ...rows])[0];
    if (method === 'DELETE') return ((rows = rows.filter((other) => other !== row)), reply(204));
    if (url.startsWith('/yarns/'))
      return row ? Object.assign(row, JSON.parse(text || '{}') as object) : reply(404);
    const start = (Number(query.get('page') ?? 1) - 1) * 2;
    return reply(200, rows.slice(start, start + 2), { 'x-total': String(rows.length) });
  };
  let gate: ReturnType<typeof held> | undefined;
  const server = await serve(async (request, response) => {
    const [result, waiting] = [answer(request, response), gate];
    gate = undefined;
    await waiting?.handler(request, response);
    return result;
  });
  startApp(provideKyrie({ baseUrl: server.url, store }));
  return { server, Yarns: inApp(() => injectResource(Yarn)), holdNext: () => (gate = held()) };
}

describe.each([false, true])('with store: %s', (store) => {
  test('recordResource loads, follows its record, and loads again for other parameters', async () => {
    const { server, holdNext } = await shop(store);
    const route = signal<{ id?: number; tab?: string }>({});
    const yarn = inApp(() => recordResource(Yarn, () => (route().id ? { id: route().id! } : undefined)));
    const view = computed(() => yarn.hasValue() && [yarn.value().name, statusOf(yarn.value()).isSaving]);
    expectTypeOf(yarn.value()).toEqualTypeOf<Yarn | undefined>();
    expect(yarn.status()).toBe('idle');

    route.set({ id: 1 });
    expect(yarn.isLoading()).toBe(true);
    await whenStable();
    expect(view()).toEqual(['a', false]);
    const gate = holdNext();
    const saved = yarn.value()!.update({ name: 'alpaca' });
    await gate.arrived;
    expect(view()).toEqual(['alpaca', true]);
    gate.release({});
    await saved;
    expect(view()).toEqual(['alpaca', false]);

    route.set({ id: 1, tab: 'details' });
    expect(yarn.status()).toBe('resolved');
    route.set({ id: 7 });
    await whenStable();
    expect(yarn.error()).toBeInstanceOf(NotFoundError);
    expect(view()).toBe(false);
    expect(server.lines()).toEqual(['GET /yarns/1', 'PATCH /yarns/1 {"name":"alpaca"}', 'GET /yarns/7']);
  });

  test('a slow record never replaces a later one, and one that is set is followed too', async () => {
    const { holdNext, Yarns } = await shop(store);
    const [id, gate] = [signal(1), holdNext()];
    const yarn = inApp(() => recordResource(Yarn, () => ({ id: id() })));
    await gate.arrived;
    id.set(2);
    await whenStable();
    gate.release({});
    const name = computed(() => yarn.asReadonly().value()?.name);
    expect(name()).toBe('b');
    yarn.value.set(new Yarns({ name: 'draft' }));
    expect(name()).toBe('draft');
    yarn.value()!.assign({ name: 'mohair' });
    expect(name()).toBe('mohair');
  });

  test('pageResource jumps to a page, and keeps the last until then', async () => {
    const { server, holdNext } = await shop(store);
    const [page, q] = [signal(1), signal<string | undefined>('')];
    const yarns = inApp(() =>
      pageResource(Yarn, 'all', () => (q() === undefined ? undefined : { q: q() || undefined }), page),
    );
    const names = computed(() => yarns.hasValue() && namesOn(yarns.value()));
    expectTypeOf(yarns.value()).toEqualTypeOf<Page<Yarn> | undefined>();
    await whenStable();
    yarns.value()!.items[0]!.assign({ name: 'alpaca' });
    expect(names()).toBe('alpaca,b');

    const gate = holdNext();
    page.set(3);
    await gate.arrived;
    expect([names(), yarns.isLoading()]).toEqual(['alpaca,b', true]);
    gate.release({});
    await whenStable();
    expect(yarns.value()).toMatchObject({ items: [{ name: 'e' }], number: 3, pageCount: 3, total: 5 });
    expect(server.requests).toHaveLength(2);

    q.set('broken');
    await whenStable();
    expect([names(), yarns.status()]).toEqual([false, 'error']);
    q.set('');
    await whenStable();
    expect(names()).toBe('e');
    q.set(undefined);
    expect([names(), yarns.status()]).toEqual([false, 'idle']);
  });
});

describe('with a store', () => {
  test('a list and an editor hold one object, and a reload keeps its edits', async () => {
    await shop(true);
    const [yarns, yarn] = inApp(
      () => [pageResource(Yarn, 'all'), recordResource(Yarn, () => ({ id: 2 }))] as const,
    );
    const names = computed(() => namesOn(yarns.value()));
    await whenStable();
    yarn.value()!.assign({ name: 'bouclé' });
    expect(names()).toBe('a,bouclé');
    yarn.reload();
    inApp(injectStore).push(Yarn, { id: 1, name: 'angora' });
    await whenStable();
    expect(names()).toBe('angora,bouclé');
  });

  test('a page loads again after a creation or deletion of its class, and after nothing else', async () => {
    const { server, Yarns } = await shop(true);
    const yarns = inApp(() => pageResource(Yarn, 'all'));
    await whenStable();
    const created = new Yarns({ name: 'new' });
    await created.save();
    expect([namesOn(yarns.value()), yarns.status()]).toEqual(['a,b', 'reloading']);
    await whenStable();
    expect(yarns.value()!.items[0]).toBe(created);
    await created.update({ name: 'newer' });
    await new (inApp(() => injectResource(Needle)))().save();
    await created.destroy();
    await whenStable();
    expect(namesOn(yarns.value())).toBe('a,b');
    expect(server.requests.filter(({ method }) => method === 'GET')).toHaveLength(3);
  });

  test('a page that was on its way during a creation is loaded again', async () => {
    const { holdNext, Yarns } = await shop(true);
    const gate = holdNext();
    const [first, second] = inApp(() => [pageResource(Yarn, 'all'), pageResource(Yarn, 'all')]);
    await gate.arrived;
    await new Yarns({ name: 'new' }).save();
    TestBed.tick();
    gate.release({});
    await whenStable();
    expect([namesOn(first.value()), namesOn(second.value())]).toEqual(['new,a', 'new,a']);
  });

  test('a destroyed page loads no more', async () => {
    const { server, Yarns } = await shop(true);
    const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    pageResource(Yarn, 'all', undefined, undefined, { injector });
    await whenStable();
    injector.destroy();
    await new Yarns({ name: 'new' }).save();
    await whenStable();
    expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'POST']);
  });

  test('each render on a server has its own, though they share their providers', async () => {
    vi.stubGlobal('ngServerMode', true);
    const log = vi.spyOn(console, 'log').mockReturnValue();
    onTestFinished(() => void (log.mockRestore(), vi.unstubAllGlobals()));
    const users = ['ann', 'bob', 'cy'];
    const everyone = held();
    const server = await serve(async ({ url, headers }, response) => {
      // No answer leaves until all the renders are waiting for theirs.
      if (server.requests.length === users.length * 2) everyone.release({});
      await everyone.handler(server.requests[0]!, response);
      const yarn = { id: 1, name: headers['x-user'] };
      return url === '/yarns/1' ? yarn : [yarn];
    });
    @Component({
      selector: 'app-root',
      template: '<p>{{ yarn.value()?.name }} {{ yarns.value()?.items?.[0] === yarn.value() }}</p>',
    })
    class Root {
      readonly yarn = recordResource(Yarn, () => ({ id: 1 }));
      readonly yarns = pageResource(Yarn, 'all');
    }
    const signedIn = [...users];
    const kyrie = provideKyrie(() => ({
      baseUrl: server.url,
      store: true,
      headers: { 'x-user': signedIn.shift() },
    }));
    const providers = [provideServerRendering(), kyrie];
    const render = () =>
      renderApplication((context) => bootstrapApplication(Root, { providers }, context), {
        document: '<app-root></app-root>',
      });
    const pages = await Promise.all(users.map(render));
    expect(pages.map((html) => /<p>(.*?)<\/p>/.exec(html)?.[1]).sort()).toEqual([
      'ann true',
      'bob true',
      'cy true',
    ]);
  });
});

test('a form over a resource is empty while that is in error, and fills when it loads', async () => {
  await shop(false);
  const id = signal(7);
  const yarn = inApp(() => recordResource(Yarn, () => ({ id: id() })));
  const group = new FormGroup({ name: new FormControl('') });
  const form = inApp(() => (bindForm(group, yarn.value), recordForm(yarn.value)));
  await whenStable();
  expect([yarn.status(), form().value()]).toEqual(['error', {}]);
  id.set(1);
  await whenStable();
  expect([form().value(), group.value]).toEqual([{ name: 'a' }, { name: 'a' }]);
});

test('a mistake is named', async () => {
  await shop(false);
  expect(() => inApp(injectStore)).toThrow("Add store: true to provideKyrie's options");
  expect(() => recordResource(Yarn, () => ({ id: 1 }))).toThrow('injection context');
  expect(() => inApp(() => recordResource(Yarn, () => ({ id: 1 }), { client: 'mill' }))).toThrow("'mill'");
  // @ts-expect-error -- `find` needs an id
  inApp(() => recordResource(Yarn, () => ({ name: 'a' }))).destroy();
  // @ts-expect-error -- there is no such endpoint
  expect(() => inApp(() => pageResource(Yarn, 'every'))).toThrow('Yarn has no static endpoint "every"');
  // @ts-expect-error -- it has no pages
  const list = inApp(() => pageResource(Yarn, 'list'));
  await whenStable();
  expect(list.error()?.message).toContain('Give Yarn.list the option paginate');
});
