import { DefinitionError } from '../../common/errors.js';
import type { CallInfo } from '../../logging/options.js';
import type { Call } from '../call.js';
import { quietly, type Observer, type Outcome } from './observer.js';

export interface RequestEvent extends CallInfo {
  readonly method: string;
  /** Redacted. */
  readonly url: string;
}

export interface ResponseEvent extends RequestEvent {
  /** Absent where no response arrived. */
  readonly status?: number | undefined;
  /** Milliseconds that the attempt took. */
  readonly duration: number;
  /** Why the attempt failed, if it did. */
  readonly error?: Error | undefined;
}

export interface RetryEvent extends ResponseEvent {
  readonly error: Error;
  /** Milliseconds until the next attempt. */
  readonly delay: number;
}

export interface FailureEvent extends ResponseEvent {
  readonly error: Error;
  /** Milliseconds that the whole call took. */
  readonly duration: number;
}

export interface ClientEvents {
  /** An attempt starts. */
  request: RequestEvent;
  /** An attempt has ended, with or without a response. */
  response: ResponseEvent;
  /** An attempt has failed, and another will follow. */
  retry: RetryEvent;
  /** A call has failed for good. */
  error: FailureEvent;
}

export type Listeners = { [Name in keyof ClientEvents]?: (event: ClientEvents[Name]) => unknown };

export function requestEvent(call: Call, redaction = call.redaction()): RequestEvent {
  const { resource, endpoint, pathTemplate } = call.spec;
  const { requestId, method } = call.request;
  const attempt = call.attempt?.number ?? 0;
  const url = redaction.text(call.lastRequest().url);
  return { resource, endpoint, pathTemplate, attempt, requestId, method, url };
}

export function listenerObserver(listeners: Listeners): Observer {
  const { request, response, retry, error: failure } = listeners;
  if (typeof (request ?? response ?? retry ?? failure) !== 'function') {
    throw new DefinitionError("on() takes 'request', 'response', 'retry' or 'error', and a function");
  }
  const ended = (call: Call, outcome: Outcome | undefined): ResponseEvent => ({
    ...requestEvent(call),
    status: outcome?.reply?.status,
    duration: outcome?.duration ?? 0,
    error: outcome?.error,
  });
  return {
    attempt(call) {
      quietly(() => request?.(requestEvent(call)));
      return response && ((outcome) => quietly(() => response(ended(call, outcome))));
    },
    retry: (call, last, error, delay) => quietly(() => retry?.({ ...ended(call, last), error, delay })),
    failure: (call, last, error) =>
      quietly(() => failure?.({ ...ended(call, last), error, duration: call.elapsed() })),
  };
}
