import { isNetworkError, isTimeoutError } from 'ky';
import { neverConnected } from '#node-fetch';
import { abortable } from '../../common/abortable.js';
import { Attempt } from '../attempt.js';
import type { Call } from '../call.js';
import type { Outcome } from '../observers/observer.js';
import { copyRequest } from '../request/request-copy.js';
import { httpFailure } from '../response/http-failure.js';
import { causesOf, timeoutFailure } from '../response/failures.js';
import type { Reply } from '../response/reply.js';
import type { Settings } from '../settings.js';
import { CallContext } from './context.js';
import { exchange } from './exchange.js';
import type { Permit } from './rate-limit.js';
import { delayBeforeRetry } from './retry-policy.js';

function mayHaveBeenCarriedOut({ lastSent, redirects }: Attempt, { reply, error }: Outcome): boolean {
  // These two say that the request was not for this URL. Any other redirect may follow a write.
  if (redirects.some(({ status }) => status !== 307 && status !== 308)) return true;
  return reply ? reply.status < 300 || reply.status >= 500 : !!lastSent && !neverConnected(causesOf(error));
}

/** Begins and ends the attempts of one call, and tells the observers and the rate limit. */
export class Attempts {
  /** How the latest attempt ended, if it has. */
  outcome: Outcome | undefined;
  private permit: Permit | undefined;
  private context: CallContext | undefined;
  /** The observers' functions for the end of the attempt that is running. */
  private endings: (((outcome: Outcome) => void) | undefined)[] | undefined;
  /** What the latest attempt threw. A middleware that uses ky itself may throw one of ky's errors. */
  private thrown: unknown;

  constructor(
    private readonly settings: Settings,
    private readonly call: Call,
  ) {}

  /** Waits until the rate limit lets the next attempt start. */
  async waitForTurn(): Promise<void> {
    const { options, signal, isForCredential } = this.call;
    if (!isForCredential) this.permit ??= await options.rateLimit?.acquire(signal);
  }

  giveUpTurn(): void {
    this.permit?.release();
    this.permit = undefined;
  }

  /** Makes one attempt with the request that ky built. If it rejects, or ky gives it up, call `fail`. */
  async run(fromKy: unknown, init?: RequestInit): Promise<Reply> {
    const { call } = this;
    try {
      // ky always passes a `Request`.
      const attempt = this.begin(fromKy as Request);
      const context = (this.context ??= new CallContext(call));
      context.attempt = attempt.number;
      const reply = await abortable(exchange(call, attempt, context, init), call.signal);
      // After a timeout the call has moved on, and this attempt is no longer its own.
      attempt.request.signal.throwIfAborted();
      this.answer(reply);
      return reply;
    } catch (error) {
      throw (this.thrown = error);
    }
  }

  /** Ends the attempt with a reply. */
  answer(reply: Reply): void {
    const isFailure = reply.status >= 400 || this.call.options.throws(reply.status);
    this.end(reply, isFailure ? httpFailure(reply) : undefined);
  }

  /** Ends the attempt with what ky threw, and returns that in Kyrie's terms. */
  fail(error: unknown): unknown {
    const failure = this.translate(error);
    if (this.endings) this.end(undefined, this.call.printable(failure));
    this.giveUpTurn();
    return failure;
  }

  hasThrown(error: unknown): boolean {
    return error === this.thrown;
  }

  /** Milliseconds to wait before the next attempt, or `undefined` if there is to be none. */
  async planRetry(retry: number, failure: unknown): Promise<number | undefined> {
    const { call } = this;
    if (!call.isRetryable(failure)) return undefined;
    const delay = await delayBeforeRetry(call, retry, failure);
    if (delay === undefined || call.signal?.aborted) return undefined;
    for (const observer of this.settings.observers) observer.retry?.(call, this.outcome, failure, delay);
    return delay;
  }

  private begin(fromKy: Request): Attempt {
    const { call } = this;
    const { headers, body } = call.request;
    // ky has the headers and body only where hooks may want them, because it copies both again and again.
    if (!call.options.ky) for (const [name, value] of headers) fromKy.headers.set(name, value);
    const request = body && !fromKy.body ? copyRequest(fromKy, { body: body.content }) : fromKy;
    const attempt = (call.attempt = new Attempt(request, call.attempt, this.permit));
    this.outcome = undefined;
    this.endings = this.settings.observers.map((observer) => observer.attempt?.(call, request));
    return attempt;
  }

  private end(reply: Reply | undefined, error: Error | undefined): void {
    const { endings = [] } = this;
    const { attempt } = this.call;
    const outcome = { reply, error, duration: attempt ? performance.now() - attempt.startedAt : 0 };
    this.endings = undefined;
    this.outcome = outcome;
    if (attempt) attempt.mayHaveBeenCarriedOut ||= mayHaveBeenCarriedOut(attempt, outcome);
    this.giveUpTurn();
    for (const ending of endings) ending?.(outcome);
  }

  private translate(error: unknown): unknown {
    const { call, thrown } = this;
    if (call.signal?.aborted) return call.signal.reason;
    if (error === thrown) return error;
    // ky wraps whatever looks like a failed fetch, together with the request and its credentials.
    if (isNetworkError(error) && error.cause === thrown) return thrown;
    if (!isTimeoutError(error)) return error;
    return timeoutFailure(call, 'timeout', call.spec.timeout ?? call.options.timeout);
  }
}
