import { keepsUploadsInMemory } from '#node-fetch';
import { KyrieError } from '../../common/errors.js';
import type { Attempt } from '../attempt.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';
import type { Next } from '../middleware.js';
import { canResend, copyRequest, isLarge } from '../request/request-copy.js';
import { connectionFailure, finalFailure } from '../response/failures.js';
import type { SendContext } from './adapter.js';
import { sendWithProgress } from './progress.js';

/**
 * Hands one request to the transport. `init` holds the options of a user's ky instance that only a `fetch` knows,
 * such as a dispatcher.
 */
export async function transmit(
  given: Request,
  call: Call,
  attempt: Attempt,
  init: RequestInit | undefined,
): Promise<Response> {
  const { spec } = call;
  const { adapter } = call.options;
  // A slow token function or middleware may get here after its attempt was given up.
  attempt.request.signal.throwIfAborted();
  const request = (attempt.lastSent = given.bodyUsed && canResend(given) ? copyRequest(given) : given);
  const send: Next = (sent) =>
    adapter ? adapter.send(sent, contextFor(sent, call, attempt)) : sendByFetch(sent, call, attempt, init);
  if (adapter?.reportsItself) return send(request);
  try {
    return await (hasProgress(call) ? sendWithProgress(request, spec, send) : send(request));
  } catch (error) {
    // A middleware, such as a circuit breaker, must not take the caller's abort for an outage.
    call.signal?.throwIfAborted();
    throw error instanceof KyrieError ? error : connectionFailure(call, error);
  }
}

const hasProgress = ({ spec }: Call): boolean => Boolean(spec.onUploadProgress ?? spec.onDownloadProgress);

/** A request that a middleware built may have lost the attempt's signal. */
const signalFor = (request: Request, attempt: Attempt): AbortSignal =>
  request === attempt.request ? request.signal : AbortSignal.any([attempt.request.signal, request.signal]);

function sendByFetch(request: Request, call: Call, attempt: Attempt, init?: RequestInit): Promise<Response> {
  const fetch = call.options.fetch ?? globalThis.fetch;
  const large = isLarge(call.request.body?.content) && keepsUploadsInMemory();
  if (request === attempt.request && !large) return fetch(request, init);
  const redirects = !isBrowser && ({ redirect: large ? 'error' : 'manual', window: null } as const);
  return fetch(request, { ...init, signal: signalFor(request, attempt), ...redirects });
}

function contextFor(request: Request, call: Call, attempt: Attempt): SendContext {
  const { options, spec } = call;
  const mayBuffer = options.keepsResponsesPrivate && spec.returns !== 'stream' && !hasProgress(call);
  return {
    signal: signalFor(request, attempt),
    baseUrl: options.baseUrl,
    returns: spec.returns,
    onUploadProgress: spec.onUploadProgress,
    onDownloadProgress: spec.onDownloadProgress,
    isAnonymous: attempt.step?.trust === 'none',
    hasCredentials: call.secrets.values.size > 0,
    bufferLimit: mayBuffer ? options.maxResponseSize : undefined,
    stringifyJson: options.stringifyJson,
    describe: () => call.describe(),
    connectionFailure: (cause) => connectionFailure(call, cause),
    finalFailure: (reason) => finalFailure(call, reason),
  };
}
