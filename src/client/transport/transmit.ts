import ky from 'ky';
import { KyrieError } from '../../common/errors.js';
import { bufferedFetch, type BufferingTransport } from './buffered-transport.js';
import { forAttempt, type CallTransport } from './call-transport.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';
import { connectionFailure } from '../response/failures.js';
import type { Next } from '../middleware.js';
import { quietly } from '../observers/observer.js';
import type { CallOptions } from '../options.js';
import { canResend, copyRequest, isLarge, sourceOf } from '../request/request-copy.js';

function reporting(listener: CallOptions['onUploadProgress']): CallOptions['onUploadProgress'] {
  return listener && ((progress) => quietly(() => listener(progress)));
}

function withProgress(request: Request, options: CallOptions, send: Next): Promise<Response> {
  const source = sourceOf(request);
  const body = typeof source === 'string' ? new Blob([source]) : source;
  // Counting turns the body into a stream, and some servers refuse one that has no length.
  if (options.onUploadProgress && body instanceof Blob)
    request.headers.set('content-length', String(body.size));
  return ky(request, {
    retry: 0,
    timeout: false,
    throwHttpErrors: false,
    onUploadProgress: reporting(options.onUploadProgress),
    onDownloadProgress: reporting(options.onDownloadProgress),
    fetch: (counted) => send(counted),
  });
}

/**
 * Hands the requests of one attempt to the transport. `init` holds the options of a user's ky instance that
 * only the transport knows, such as a dispatcher.
 */
export function transmitter(call: Call, attempt: Request, init: RequestInit | undefined): Next {
  const { settings, spec } = call;
  const transport: BufferingTransport & CallTransport = settings.fetch ?? globalThis.fetch;
  const sendItself = transport[forAttempt]?.(call, attempt.signal);
  // In any redirect mode but 'error', Node's fetch keeps all that it has sent in memory. A pool doesn't.
  const large = isLarge(call.body?.content) && !transport[bufferedFetch];
  const send: Next = (request) => {
    if (request === attempt && !large) return transport(request, init);
    // A request that middleware built may have lost the attempt's signal and redirect mode.
    const signal = AbortSignal.any([attempt.signal, request.signal]);
    const redirects = !isBrowser && ({ redirect: large ? 'error' : 'manual', window: null } as const);
    return transport(request, { ...init, signal, ...redirects });
  };
  return async (given) => {
    // A slow token function or middleware may get here after its attempt was given up.
    attempt.signal.throwIfAborted();
    const request = (call.sent = given.bodyUsed && canResend(given) ? copyRequest(given) : given);
    if (sendItself) return sendItself(request);
    try {
      if (spec.onUploadProgress ?? spec.onDownloadProgress) return await withProgress(request, spec, send);
      const buffered =
        settings.keepsResponsesPrivate && spec.returns !== 'stream' && transport[bufferedFetch];
      return await (buffered
        ? buffered(request, sourceOf(request), settings.maxResponseSize)
        : send(request));
    } catch (error) {
      throw error instanceof KyrieError ? error : connectionFailure(call, error);
    }
  };
}
