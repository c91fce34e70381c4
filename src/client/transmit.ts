import ky from 'ky';
import { KyrieError } from '../common/errors.js';
import { isBuiltIn } from './auth/credential.js';
import { bufferedFetch, type BufferingTransport } from './buffered-transport.js';
import type { Call } from './call.js';
import { isBrowser } from './environment.js';
import { connectionFailure } from './failures.js';
import { harmlessHeader } from './headers.js';
import { compose, type Next } from './middleware.js';
import { isLarge, sourceOf } from './request-copy.js';

/** A request that middleware built may have lost the attempt's signal and redirect mode. */
function initFor(request: Request, call: Call): RequestInit | undefined {
  const { attemptRequest, transportInit } = call;
  const isOurs = request === attemptRequest;
  if (!attemptRequest || (isOurs && !isLarge(call.body?.content))) return transportInit;
  const signal = AbortSignal.any([attemptRequest.signal, request.signal]);
  if (isBrowser) return { ...transportInit, signal };
  // In any other mode, Node's fetch keeps all that it has sent in memory.
  const redirect = isLarge(call.body?.content) ? 'error' : 'manual';
  return { ...transportInit, signal, redirect, window: null };
}

function withProgress(request: Request, call: Call, send: Next): Promise<Response> {
  const { onUploadProgress, onDownloadProgress } = call.spec;
  const source = sourceOf(request);
  const body = typeof source === 'string' ? new Blob([source]) : source;
  // Counting turns the body into a stream, and some servers refuse one that has no length.
  if (onUploadProgress && body instanceof Blob) request.headers.set('content-length', String(body.size));
  const off = { retry: 0, timeout: false, throwHttpErrors: false } as const;
  const sized = body instanceof Blob && { body };
  return ky(request, {
    ...off,
    ...sized,
    onUploadProgress,
    onDownloadProgress,
    fetch: (counted) => send(counted),
  });
}

/** Hands a request to the transport. */
export async function transmit(request: Request, call: Call): Promise<Response> {
  const { settings, spec } = call;
  const transport: BufferingTransport = settings.fetch ?? globalThis.fetch;
  const send: Next = (outgoing) => transport(outgoing, initFor(outgoing, call));
  call.sent = request;
  try {
    if (spec.onUploadProgress ?? spec.onDownloadProgress) return await withProgress(request, call, send);
    const buffered = settings.keepsResponsesPrivate && spec.returns !== 'stream' && transport[bufferedFetch];
    return await (buffered ? buffered(request, sourceOf(request), settings.maxResponseSize) : send(request));
  } catch (error) {
    throw error instanceof KyrieError ? error : connectionFailure(call, error);
  }
}

/** Whatever a user's own auth adds to a request is a credential. */
function noticingCredentials(before: Request, call: Call): Next {
  const fields = (request: Request): [string, string][] => [
    ...request.headers,
    ...new URL(request.url).searchParams,
  ];
  const known = new Set(fields(before).map((field) => field.join('=')));
  return (request) => {
    for (const [name, value] of fields(request)) {
      if (known.has(`${name}=${value}`) || name === 'date' || harmlessHeader.test(name)) continue;
      call.secretKeys.push(name);
      call.addSecret(value);
    }
    return transmit(request, call);
  };
}

export function authenticated(request: Request, call: Call): Promise<Response> {
  const { auth } = call;
  const send: Next = auth.every(isBuiltIn)
    ? (signed) => transmit(signed, call)
    : noticingCredentials(request, call);
  return compose(auth, send, call)(request);
}
