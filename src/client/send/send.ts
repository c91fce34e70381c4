import { abortable } from '../../common/abortable.js';
import { ParamError } from '../../common/errors.js';
import { HttpError } from '../../common/http-errors.js';
import { timerFor } from '../../common/timers.js';
import { Call } from '../call.js';
import type { CallSpec } from '../request/call-spec.js';
import { prepareHeaders } from '../request/prepare-headers.js';
import { prepareBody, prepareUrl } from '../request/prepare-message.js';
import { uploadStream, type UploadStream } from '../request/upload-stream.js';
import { timeoutFailure } from '../response/failures.js';
import { httpFailure } from '../response/http-failure.js';
import type { Reply } from '../response/reply.js';
import type { Settings } from '../settings.js';
import { Attempts } from './attempts.js';
import { sendThroughKyInstance } from './ky-instance.js';
import type { Reading } from './reading.js';
import { sendWithRetries } from './retry-loop.js';

/** Makes one call. Reading is part of it, so that a body that can't be read is reported as its failure. */
export function send<Result>(settings: Settings, spec: CallSpec, reading: Reading<Result>): Promise<Result> {
  return whilePending(
    settings,
    () =>
      settings.intercept?.(spec, reading, (changed, changedReading) =>
        perform(settings, changed, changedReading),
      ) ?? perform(settings, spec, reading),
  );
}

/** Keeps an application that waits for its calls, as Angular's server rendering does, waiting for `work`. */
export function whilePending<Result>(settings: Settings, work: () => Promise<Result>): Promise<Result> {
  if (!settings.observers.some((observer) => 'pending' in observer)) return work();
  const endings = settings.observers.map((observer) => observer.pending?.());
  return work().finally(() => endings.forEach((end) => end?.()));
}

async function perform<Result>(
  settings: Settings,
  spec: CallSpec,
  reading: Reading<Result>,
): Promise<Result> {
  const { call, deadline } = startCall(settings, spec);
  const attempts = new Attempts(settings, call);
  const limiter = call.isForCredential ? undefined : settings.limiter;
  let upload: UploadStream | undefined;
  try {
    spec.signal?.throwIfAborted();
    // Before any wait, so that later edits to the arguments don't reach the wire.
    call.request = prepareUrl(call);
    const body = prepareBody(call);
    upload = body?.content instanceof ReadableStream ? uploadStream(body.content) : undefined;
    if (body) call.request = { ...call.request, body: upload ? { ...body, content: upload.content } : body };
    const reply = await (limiter?.run(() => fetchReply(call, attempts), call.signal) ??
      fetchReply(call, attempts));
    // A server that has accepted the request may still be reading it.
    if (reply.status < 300) upload = undefined;
    if (!settings.throws(reply.status) || reading.accepts?.(reply)) return reading.read(reply);
    // Observers have seen the attempt's error, and the caller gets the same one.
    const reported = attempts.outcome?.reply === reply && attempts.outcome.error;
    const failure = reported instanceof HttpError ? reported : httpFailure(reply);
    reading.refused?.(reply, failure);
    throw failure;
  } catch (error) {
    const failure = error instanceof ParamError ? new ParamError(call.label() + error.message) : error;
    for (const observer of settings.observers)
      observer.failure?.(call, attempts.outcome, call.printable(failure));
    throw failure;
  } finally {
    clearTimeout(deadline);
    upload?.close();
  }
}

/** ky's own `totalTimeout` would cover neither the queue nor a `headers` function. */
function startCall(
  settings: Settings,
  spec: CallSpec,
): { call: Call; deadline?: ReturnType<typeof setTimeout> } {
  const limit = timerFor(settings.totalTimeout);
  // A signal of the call's own, because Node warns when many calls listen to one.
  if (!limit)
    return { call: new Call(settings, spec, spec.signal ? AbortSignal.any([spec.signal]) : undefined) };
  const expiry = new AbortController();
  const call = new Call(settings, spec, AbortSignal.any([spec.signal ?? [], expiry.signal].flat()));
  return {
    call,
    deadline: setTimeout(() => expiry.abort(timeoutFailure(call, 'totalTimeout', limit)), limit),
  };
}

/** Runs once the call has its slot, so that a `headers` function is asked as late as can be. */
async function fetchReply(call: Call, attempts: Attempts): Promise<Reply> {
  call.request = await abortable(prepareHeaders(call), call.signal);
  const { ky } = call.options;
  return ky ? sendThroughKyInstance(ky, call, attempts) : sendWithRetries(call, attempts);
}
