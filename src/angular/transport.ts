import { DestroyRef, inject } from '@angular/core';
import { withAdapter, type SendContext } from '../client/transport/adapter.js';
import type { Transport } from '../client/options.js';
import { DefinitionError } from '../common/errors.js';
import { exchange } from './exchange.js';
import { injectHttpClients } from './http-clients.js';
import { toHttpRequest, type RequestRules } from './request.js';
import { cachedCalls } from './transfer-cache.js';

const readMethods = ['GET', 'HEAD', 'OPTIONS', 'QUERY'];

function injectLifetime(): AbortSignal {
  const lifetime = new AbortController();
  inject(DestroyRef).onDestroy(() =>
    lifetime.abort(new DOMException('The injector that provided the client was destroyed', 'AbortError')),
  );
  return lifetime.signal;
}

/** A transport that sends through the application's `HttpClient`. */
export function injectTransport(rules: RequestRules): Transport {
  const { intercepted, direct } = injectHttpClients();
  const cache = inject(cachedCalls);
  const { ignoreHeaders = [] } = typeof rules.transferCache === 'object' ? rules.transferCache : {};
  const lifetime = injectLifetime();

  async function send(request: Request, context: SendContext): Promise<Response> {
    // Interceptors add credentials, which a redirect or a link must not take to a stranger, or back from one.
    const http = context.isAnonymous ? direct : intercepted;
    const signal = AbortSignal.any([context.signal, lifetime]);
    const outgoing = cache.guard(await toHttpRequest(request, context, rules), ignoreHeaders);
    try {
      return await exchange(http.request(outgoing), context, signal);
    } finally {
      if (!readMethods.includes(request.method)) cache.noteWrite();
    }
  }

  const outsideCall = (): never => {
    throw new DefinitionError('The HttpClient transport sends only the calls of a client');
  };
  return withAdapter(outsideCall, { send, reportsItself: true });
}
