import type { BodyContent } from '../client/request/body.js';
import { withAdapter, type SendContext } from '../client/transport/adapter.js';
import { copyRequest, sourceOf } from '../client/request/request-copy.js';
import { DefinitionError } from '../common/errors.js';
import { longestTimer } from '../common/timers.js';
import { Exchange, type ExchangeOwner } from './exchange.js';
import { fetchFollowing } from './follow.js';
import { Origins } from './origins.js';
import { dispatchOptions } from './outgoing.js';
import { limitsOf, type Limits, type PoolOptions } from './pool-options.js';
import { twin } from './pool-twin.js';
import type { Pool } from './pool-type.js';

/** Words undici's failures in terms of the pool's options. */
function explain(error: Error & { code?: unknown }, { connectTimeout, readTimeout }: Limits): Error {
  const timeout = (message: string): Error =>
    Object.assign(new Error(message), { name: 'TimeoutError', code: error.code });
  if (error.code === 'UND_ERR_CONNECT_TIMEOUT') {
    return timeout(`no connection within the connectTimeout, ${connectTimeout} ms`);
  }
  if (error.code === 'UND_ERR_HEADERS_TIMEOUT' || error.code === 'UND_ERR_BODY_TIMEOUT') {
    return timeout(`the server was silent past the readTimeout, ${readTimeout} ms`);
  }
  return error;
}

/** A body whose length is known goes out with it, because some servers refuse one that has none. */
async function knownBody(request: Request, given: BodyInit): Promise<BodyContent | undefined> {
  if (typeof given === 'string' || given instanceof Blob) return given;
  return given instanceof FormData || Symbol.asyncIterator in given ? undefined : request.blob();
}

function whenIdle(owner: ExchangeOwner): Promise<void> {
  return owner.active.size === 0 ? Promise.resolve() : new Promise((resolve) => (owner.onIdle = resolve));
}

/** Makes a transport for `createClient({ fetch })`, with keep-alive, limits, TLS options and proxies. */
export function pool(options: PoolOptions = {}): Pool {
  const limits = limitsOf(options);
  const origins = new Origins(options, limits);
  const owner: ExchangeOwner = { active: new Set(), explain: (error) => explain(error, limits) };
  let closing: Promise<void> | undefined;

  function start(request: Request, signal = request.signal, limit?: number): Promise<Response> {
    if (closing) throw new DefinitionError('The pool is closed, and sends no more requests');
    signal.throwIfAborted();
    const exchange = new Exchange(request, signal, limit, owner);
    try {
      origins.dispatch(dispatchOptions(request, exchange), exchange);
    } catch (error) {
      exchange.stop(error);
    }
    return exchange.response;
  }

  async function fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    const isRequest = input instanceof Request;
    if (isRequest && !init) return fetchFollowing(input, start);
    const request = new Request(input, init);
    const body = init?.body ? await knownBody(request, init.body) : isRequest ? sourceOf(input) : undefined;
    const isResendable = body !== undefined && !(body instanceof ReadableStream);
    return fetchFollowing(isResendable ? copyRequest(request, { body }) : request, start);
  }

  async function close({ timeout = 30_000 } = {}): Promise<void> {
    // A download that nobody reads would hold its connection for ever.
    const cutOff = setTimeout(
      () => {
        for (const exchange of owner.active) exchange.stop(new Error('the pool was closed'));
      },
      Math.min(timeout, longestTimer),
    );
    await (closing ??= whenIdle(owner).then(() => origins.destroy()));
    clearTimeout(cutOff);
  }

  function send(request: Request, { signal, bufferLimit }: SendContext): Promise<Response> {
    const response = start(request, signal, bufferLimit);
    // Only a middleware or hook would ask a response for its URL.
    return bufferLimit === undefined
      ? response.then((streamed) => Object.defineProperty(streamed, 'url', { value: request.url }))
      : response;
  }

  return withAdapter(Object.assign(fetch, { close, [twin]: () => pool(options) }), { send, skipsKy: true });
}
