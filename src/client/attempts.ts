import { isHTTPError, isTimeoutError, type HTTPError } from 'ky';
import { DefinitionError } from '../common/errors.js';
import { stringifyJson } from '../common/json.js';
import type { Call } from './call.js';
import { httpFailure, timeoutFailure } from './failures.js';
import { compose } from './middleware.js';
import type { Outcome } from './observer.js';
import { readReply } from './read-reply.js';
import { followingRedirects } from './redirects.js';
import { Reply } from './reply.js';
import { copyRequest, rememberSource } from './request-copy.js';

/** Rejects on abort even if the work, such as a token function, pays the signal no heed. */
export function abortable<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    // The reason is the user's own, whatever it is.
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** The attempts of one call: `fetch` is what ky runs for each, and `settle` reads what ky makes of it. */
export class Attempts {
  private startedAt = 0;
  private endings: (((outcome: Outcome) => void) | undefined)[] | undefined;
  /** The response that ky was last given. */
  private given: Response | undefined;
  private settled: { error: unknown; failure: unknown } | undefined;

  constructor(private readonly call: Call) {}

  readonly fetch = (input: unknown, init?: RequestInit): Promise<Response> =>
    // ky always passes a `Request`.
    abortable(this.run(input as Request, init), this.call.spec.signal);

  /** Ends the attempt, and gives its failure in Kyrie's terms. */
  readonly settle = (error: unknown): unknown => {
    const { call } = this;
    if (this.settled && this.settled.error === error) return this.settled.failure;
    let failure = error;
    if (isHTTPError(error))
      failure = error.response === this.given ? call.outcome?.error : this.fromHook(error);
    else if (isTimeoutError(error) && !call.spec.signal?.aborted) failure = timeoutFailure(call);
    if (this.endings) this.end(undefined, call.printable(failure));
    this.settled = { error, failure };
    return failure;
  };

  /** The reply behind the response that ky ended with, which a user's hook may have replaced. */
  replyFor(response: Response): Reply | Promise<Reply> {
    return (response === this.given && this.call.outcome?.reply) || readReply(response, this.call);
  }

  private async run(fromKy: Request, init: RequestInit | undefined): Promise<Response> {
    const { call } = this;
    const { settings, body } = call;
    const hasHooks = settings.options.ky !== undefined;
    // ky has the body only where hooks may want it, because it buffers a copy for the next attempt.
    const request = body && !fromKy.body ? copyRequest(fromKy, { body: body.content }) : fromKy;
    if (!hasHooks) rememberSource(request, body?.content);
    this.begin(request, hasHooks ? init : undefined);
    const response: unknown = await compose(settings.middleware, followingRedirects(call), call)(request);
    if (!isResponse(response))
      throw new DefinitionError('A middleware must return a Response, such as that of next()');
    const reply = await readReply(response, call);
    // After a timeout ky has moved on, and this attempt is no longer the call's.
    fromKy.signal.throwIfAborted();
    this.end(reply, reply.status >= 400 || settings.throws(reply.status) ? httpFailure(reply) : undefined);
    const { bytes } = reply;
    return (this.given =
      hasHooks && bytes ? new Response(bytes.length > 0 ? bytes : null, response) : response);
  }

  private begin(request: Request, init: RequestInit | undefined): void {
    const { call } = this;
    call.attempt++;
    call.attemptRequest = request;
    call.transportInit = init;
    call.sent = call.outcome = undefined;
    this.startedAt = performance.now();
    this.endings = call.settings.observers.map((observer) => observer.attempt?.(call, request));
  }

  private end(reply: Reply | undefined, error: Error | undefined): void {
    const { endings = [] } = this;
    this.endings = undefined;
    const outcome = (this.call.outcome = { reply, error, duration: performance.now() - this.startedAt });
    for (const ending of endings) ending?.(outcome);
  }

  private fromHook({ response, data }: HTTPError): Error {
    const text = typeof data === 'string' ? data : data === undefined ? '' : stringifyJson(data);
    const reply = new Reply(this.call, response, new TextEncoder().encode(text));
    const error = httpFailure(reply);
    this.end(reply, error);
    return error;
  }
}

/** Not `instanceof`, because a transport may bring a `Response` class of its own. */
function isResponse(value: unknown): value is Response {
  return typeof value === 'object' && value !== null && 'status' in value && 'headers' in value;
}
