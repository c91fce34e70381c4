import { isPlatformServer } from '@angular/common';
import {
  FetchBackend,
  HttpBackend,
  HttpClient,
  HttpRequest,
  HttpXhrBackend,
  type HttpHandler,
} from '@angular/common/http';
import { inject, PLATFORM_ID } from '@angular/core';
import { DefinitionError } from '../common/errors.js';

// Angular has no public way to put another backend under an application's interceptors, so this file reads
// three of its private fields: `handler`, `backend` and `fetchImpl`. It changes none of Angular's objects.

/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment -- a backend is a handler */

export interface HttpClients {
  /** Runs the application's interceptors. */
  readonly intercepted: HttpClient;
  /** Runs none of them. */
  readonly direct: HttpClient;
}

function privateField(owner: object, name: string): unknown {
  const value: unknown = Reflect.get(owner, name);
  if (value) return value;
  throw new DefinitionError(
    "This HttpClient would carry credentials along a redirect to any origin. On the server, use Angular's " +
      'fetch backend (provideHttpClient(withFetch()), Angular 20.1 or later), or give provideKyrie a fetch.',
  );
}

/** An object that behaves as `original` does, but for these fields. */
const overriding = <Type extends object>(original: Type, fields: object): Type =>
  Object.assign(Object.create(original) as Type, fields);

/** With `withRequestsMadeViaParent()`, the backend is the parent injector's chain of interceptors. */
function lastBackend(handler: HttpHandler): HttpHandler {
  return 'backend' in handler ? lastBackend(handler.backend as HttpHandler) : handler;
}

function replacingBackend(handler: HttpHandler, old: HttpHandler, backend: HttpHandler): HttpHandler {
  if (handler === old) return backend;
  const next = privateField(handler, 'backend') as HttpHandler;
  return overriding(handler, { backend: replacingBackend(next, old, backend) });
}

/** The server's XHR ignores `redirect: 'manual'`, and Angular 20.0 has no such option. */
function followsRedirectsItself(backend: HttpHandler): boolean {
  const hasOption = new HttpRequest('GET', '/', { redirect: 'manual' }).redirect === 'manual';
  return backend instanceof HttpXhrBackend || (backend instanceof FetchBackend && !hasOption);
}

function withManualRedirects(backend: HttpHandler): HttpHandler {
  const base = backend instanceof FetchBackend ? backend : new FetchBackend();
  const send = privateField(base, 'fetchImpl') as typeof fetch;
  return overriding(base, {
    fetchImpl: (url: string, init: RequestInit) => send(url, { ...init, redirect: 'manual' }),
    // XHR has no limit, and the client's own `maxResponseSize` still holds.
    maxResponseSize: null,
  });
}

/** On a server both clients leave redirects to Kyrie, which keeps credentials from other origins. */
export function injectHttpClients(): HttpClients {
  const http = inject(HttpClient);
  const backend = lastBackend(inject(HttpBackend));
  if (!isPlatformServer(inject(PLATFORM_ID)) || !followsRedirectsItself(backend)) {
    return { intercepted: http, direct: new HttpClient(backend) };
  }
  const safe = withManualRedirects(backend);
  const handler = replacingBackend(privateField(http, 'handler') as HttpHandler, backend, safe);
  return { intercepted: overriding(http, { handler }), direct: new HttpClient(safe) };
}
