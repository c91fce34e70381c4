import { ParamError } from '../common/errors.js';
import { HttpError } from '../common/http-errors.js';
import { abortable, Attempts } from './attempts.js';
import { Call, type CallSpec } from './call.js';
import { isBrowser } from './environment.js';
import { httpFailure, timeoutFailure } from './failures.js';
import { prepareHeaders, prepareMessage } from './prepare.js';
import type { Reply } from './reply.js';
import { kyRetry } from './retry.js';
import type { Settings } from './settings.js';

const longestTimer = 2 ** 31 - 1;
const asTimer = (time: number | false): number | false =>
  time !== false && time <= longestTimer && Math.max(0, time);
const isFailure = (status: number): boolean => status >= 400;

async function exchange(call: Call): Promise<Reply> {
  const { settings, spec, body } = call;
  const attempts = new Attempts(call);
  call.startedAt = performance.now();
  try {
    const response = await settings.ky(new URL(call.url), {
      method: spec.method,
      headers: call.headers,
      ...(settings.options.ky && typeof body?.content === 'string' && { body: body.content }),
      ...(spec.signal && { signal: spec.signal }),
      ...(!isBrowser && { redirect: 'manual' }),
      timeout: asTimer(call.timeout),
      totalTimeout: asTimer(call.timeLeft()),
      retry: kyRetry(call, attempts.settle),
      throwHttpErrors: isFailure,
      fetch: attempts.fetch,
    });
    return await attempts.replyFor(response);
  } catch (error) {
    const failure = attempts.settle(error);
    // A status is retried whether or not it throws in the end.
    if (failure instanceof HttpError && call.owns(failure) && call.outcome?.reply) return call.outcome.reply;
    throw failure;
  }
}

/** The error for a reply, as its attempt reported it. */
export function failureFor(reply: Reply): HttpError {
  const { outcome } = reply.call;
  return outcome?.reply === reply && outcome.error instanceof HttpError ? outcome.error : httpFailure(reply);
}

/** Keeps an application that waits for its calls, as Angular's server rendering does, waiting for `work`. */
export function whilePending<Result>(settings: Settings, work: () => Promise<Result>): Promise<Result> {
  if (!settings.observers.some((observer) => 'pending' in observer)) return work();
  const endings = settings.observers.map((observer) => observer.pending?.());
  return work().finally(() => endings.forEach((end) => end?.()));
}

export interface Reading<Result> {
  read(reply: Reply): Result;
  /** Sees a reply that is about to be thrown as `failure`. */
  refused?(reply: Reply, failure: HttpError): void;
}

async function perform<Result>(call: Call, reading: Reading<Result>): Promise<Result> {
  const { settings, spec } = call;
  const limiter = call.isForCredential ? undefined : settings.limiter;
  let hasSlot = false;
  try {
    spec.signal?.throwIfAborted();
    prepareMessage(call);
    if (limiter && !(hasSlot = await limiter.acquire(spec.signal, call.timeLeft()))) {
      spec.signal?.throwIfAborted();
      throw timeoutFailure(call);
    }
    await abortable(prepareHeaders(call), spec.signal);
    const reply = await exchange(call);
    if (!settings.throws(reply.status)) return reading.read(reply);
    const failure = failureFor(reply);
    reading.refused?.(reply, failure);
    throw failure;
  } catch (error) {
    const failure = error instanceof ParamError ? new ParamError(call.label() + error.message) : error;
    for (const observer of settings.observers) observer.failure?.(call, call.printable(failure));
    throw failure;
  } finally {
    if (hasSlot) limiter?.release();
  }
}

/** Makes one call. Reading is part of it, so that a body that can't be read is reported as its failure. */
export function send<Result>(settings: Settings, spec: CallSpec, reading: Reading<Result>): Promise<Result> {
  return whilePending(settings, () => perform(new Call(settings, spec), reading));
}
