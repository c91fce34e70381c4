import { Fabric } from './support.js';
import { provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import { Component, signal } from '@angular/core';
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { apiKey } from 'kyrie';
import { injectResource, provideKyrie, type KyrieOptions } from 'kyrie/angular';
import { expect, onTestFinished, test, vi } from 'vitest';
import { reply, serve } from '../support/server.js';

@Component({ selector: 'app-names', template: '<p>{{ names() }}</p>' })
class Names {
  readonly names = signal('');

  constructor() {
    void injectResource(Fabric)
      .all()
      .toArray()
      .then((all) => this.names.set(all.map(({ name }) => name).join()));
  }
}

/** Renders a page of a site whose API has two pages of fabrics. */
async function render(options: KyrieOptions, base = '') {
  vi.stubGlobal('ngServerMode', true);
  onTestFinished(() => void vi.unstubAllGlobals());
  const link = '<?page=2>; rel="next"';
  const server = await serve(reply(200, [{ id: 1, name: 'silk' }], { link }), [{ id: 2, name: 'wool' }]);
  const urls: string[] = [];
  const noteUrl: HttpInterceptorFn = (request, next) => (urls.push(request.url), next(request));
  const providers = [
    provideServerRendering(),
    provideClientHydration(),
    provideHttpClient(withInterceptors([noteUrl])),
    provideKyrie(options),
  ];
  const html = await renderApplication((context) => bootstrapApplication(Names, { providers }, context), {
    document: `<head>${base}</head><body><app-names></app-names></body>`,
    url: `${server.url}/shop/fabrics/list`,
    allowedHosts: ['127.0.0.1'],
  });
  return {
    html,
    urls,
    state: /<script id="ng-state".*?<\/script>/.exec(html)?.[0] ?? '',
    lines: server.lines(),
  };
}

test('the page waits for every call, and carries the responses with their links', async () => {
  const { html, urls, state } = await render({ baseUrl: '/api' });
  expect(html).toContain('<p>silk,wool</p>');
  expect(urls).toEqual(['/api/fabrics', '/api/fabrics?page=2']);
  expect(state).toContain('wool');
  expect(state).toContain('"link"');
});

test.each([
  ['transferCache: false', { transferCache: false }],
  ['an API key', { auth: apiKey({ query: 'key', value: 'own-key' }) }],
])('%s keeps responses out of the page', async (_, options) => {
  const { html, state } = await render({ baseUrl: '/api', ...options });
  expect(html).toContain('<p>silk,wool</p>');
  expect(state).not.toMatch(/wool|own-key/);
});

test("a relative base URL starts at the document's base", async () => {
  const { lines } = await render({ baseUrl: 'api' }, '<base href="/shop/">');
  expect(lines[0]).toBe('GET /shop/api/fabrics');
});
