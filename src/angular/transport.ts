import { HttpBackend, HttpClient } from '@angular/common/http';
import { DestroyRef, inject } from '@angular/core';
import { withAdapter, type SendContext } from '../client/transport/adapter.js';
import type { Transport } from '../client/options.js';
import { DefinitionError } from '../common/errors.js';
import { exchange } from './exchange.js';
import { toHttpRequest, type RequestRules } from './request.js';

function injectLifetime(): AbortSignal {
  const lifetime = new AbortController();
  inject(DestroyRef).onDestroy(() =>
    lifetime.abort(new DOMException('The injector that provided the client was destroyed', 'AbortError')),
  );
  return lifetime.signal;
}

/** A transport that sends through the application's `HttpClient`. */
export function injectTransport(rules: RequestRules): Transport {
  const intercepted = inject(HttpClient);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a backend is a handler
  const direct = new HttpClient(inject(HttpBackend));
  const lifetime = injectLifetime();

  async function send(request: Request, context: SendContext): Promise<Response> {
    // Interceptors add credentials, which a redirect or a link must not take to a stranger, or back from one.
    const http = context.isAnonymous ? direct : intercepted;
    const signal = AbortSignal.any([context.signal, lifetime]);
    return exchange(http.request(await toHttpRequest(request, context, rules)), context, signal);
  }

  const outsideCall = (): never => {
    throw new DefinitionError('The HttpClient transport sends only the calls of a client');
  };
  return withAdapter(outsideCall, { send, reportsItself: true });
}
