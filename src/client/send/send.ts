import { ParamError } from '../../common/errors.js';
import { HttpError } from '../../common/http-errors.js';
import { abortable } from '../../common/abortable.js';
import { Attempts } from './attempts.js';
import { Call } from '../call.js';
import type { CallSpec } from '../request/call-spec.js';
import { httpFailure, timeoutFailure } from '../response/failures.js';
import { prepareHeaders, prepareMessage } from '../request/prepare.js';
import type { Reply } from '../response/reply.js';
import { asTimer, runKy } from './run-ky.js';
import type { Settings } from '../settings.js';

async function exchange(call: Call): Promise<Reply> {
  await abortable(prepareHeaders(call), call.signal);
  const attempts = new Attempts(call);
  call.startedAt = performance.now();
  try {
    return await attempts.replyFor(await runKy(call, attempts));
  } catch (error) {
    const failure = attempts.settle(error);
    // A status is retried whether or not it throws in the end.
    if (failure instanceof HttpError && call.owns(failure) && call.outcome?.reply) return call.outcome.reply;
    throw failure;
  }
}

/** The error for a reply, as its attempt reported it. */
function failureFor(reply: Reply): HttpError {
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

/** ky's own `totalTimeout` would cover neither the queue nor a `headers` function. Returns the timer. */
function watchForEnd(call: Call): ReturnType<typeof setTimeout> | undefined {
  const { signal } = call.spec;
  const limit = asTimer(call.settings.totalTimeout);
  const deadline = limit ? new AbortController() : undefined;
  // A signal of the call's own, because Node warns when many calls listen to one.
  if (signal ?? deadline) call.signal = AbortSignal.any([signal ?? [], deadline?.signal ?? []].flat());
  return limit
    ? setTimeout(() => deadline?.abort(timeoutFailure(call, 'totalTimeout', limit)), limit)
    : undefined;
}

async function perform<Result>(call: Call, reading: Reading<Result>): Promise<Result> {
  const { settings, spec } = call;
  const limiter = call.isForCredential ? undefined : settings.limiter;
  const timer = watchForEnd(call);
  try {
    spec.signal?.throwIfAborted();
    prepareMessage(call);
    const reply = await (limiter ? limiter.run(() => exchange(call), call.signal) : exchange(call));
    if (!settings.throws(reply.status)) return reading.read(reply);
    const failure = failureFor(reply);
    reading.refused?.(reply, failure);
    throw failure;
  } catch (error) {
    const failure = error instanceof ParamError ? new ParamError(call.label() + error.message) : error;
    for (const observer of settings.observers) observer.failure?.(call, call.printable(failure));
    throw failure;
  } finally {
    clearTimeout(timer);
  }
}

/** Makes one call. Reading is part of it, so that a body that can't be read is reported as its failure. */
export function send<Result>(settings: Settings, spec: CallSpec, reading: Reading<Result>): Promise<Result> {
  return whilePending(settings, () => perform(new Call(settings, spec), reading));
}
