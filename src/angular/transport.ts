import { HttpBackend, HttpClient } from '@angular/common/http';
import { DestroyRef, inject } from '@angular/core';
import { forAttempt, type CallTransport } from '../client/transport/call-transport.js';
import type { Call } from '../client/call.js';
import type { Next } from '../client/middleware.js';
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
export function injectTransport(rules: RequestRules): CallTransport {
  const intercepted = inject(HttpClient);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a backend is a handler
  const direct = new HttpClient(inject(HttpBackend));
  const lifetime = injectLifetime();

  function senderFor(call: Call, attempt: AbortSignal): Next {
    let http = intercepted;
    return async (request) => {
      // Interceptors add credentials, which a redirect or a link must not take to a stranger, or back from one.
      if (!call.trusts(request.url) && !call.isHome(request.url)) http = direct;
      const signal = AbortSignal.any([attempt, request.signal, lifetime]);
      return exchange(http.request(await toHttpRequest(request, call, rules)), call, signal);
    };
  }

  const outsideCall = (): never => {
    throw new DefinitionError('The HttpClient transport sends only the calls of a client');
  };
  return Object.assign(outsideCall, { [forAttempt]: senderFor });
}
