import { isHTTPError, isNetworkError, isTimeoutError, type HTTPError } from 'ky';
import { DefinitionError } from '../../common/errors.js';
import { stringifyJson } from '../../common/json.js';
import { abortable } from '../../common/abortable.js';
import type { Call } from '../call.js';
import { httpFailure, timeoutFailure } from '../response/failures.js';
import { compose, type Next } from '../middleware.js';
import type { Outcome } from '../observers/observer.js';
import { readReply } from '../response/read-reply.js';
import { followingRedirects } from './redirects.js';
import { Reply } from '../response/reply.js';
import { copyRequest, discard } from '../request/request-copy.js';
import { transmitter } from '../transport/transmit.js';

/** The attempts of one call: `fetch` is what ky runs for each, and `settle` reads what ky makes of it. */
export class Attempts {
  private startedAt = 0;
  private endings: (((outcome: Outcome) => void) | undefined)[] | undefined;
  /** The response that ky was last given. */
  private given: Response | undefined;
  /** What the latest attempt threw. A middleware that uses ky itself may throw one of ky's errors. */
  private thrown: unknown;
  private settled: { error: unknown; failure: unknown } | undefined;
  private replayed: Error | undefined;

  constructor(private readonly call: Call) {}

  readonly fetch = async (input: unknown, init?: RequestInit): Promise<Response> => {
    const { replayed } = this;
    this.replayed = undefined;
    if (replayed) throw replayed;
    try {
      // ky always passes a `Request`.
      return await abortable(this.run(input as Request, init), this.call.signal);
    } catch (error) {
      throw (this.thrown = error);
    }
  };

  /** Ends the attempt, and gives its failure in Kyrie's terms. */
  readonly settle = (error: unknown): unknown => {
    if (this.settled && this.settled.error === error) return this.settled.failure;
    const failure = this.translate(error);
    if (this.endings) this.end(undefined, this.call.printable(failure));
    this.settled = { error, failure };
    return failure;
  };

  /** Makes the next `fetch` fail as the last attempt did, and send nothing. Throws what is never retried. */
  replay(error: unknown): void {
    const failure = this.settle(error);
    this.settled = { error: failure, failure };
    if (!this.call.owns(failure)) throw failure;
    this.replayed = failure;
  }

  /** The reply behind the response that ky ended with, which a user's hook may have replaced or withheld. */
  replyFor(response: Response | undefined): Reply | Promise<Reply> {
    if (!response) throw this.settled?.failure;
    return (response === this.given && this.call.outcome?.reply) || readReply(response, this.call);
  }

  private translate(error: unknown): unknown {
    const { call, thrown } = this;
    if (call.signal?.aborted) return call.signal.reason;
    if (error === thrown) return error;
    // ky wraps whatever looks like a failed fetch, together with the request and its credentials.
    if (isNetworkError(error) && error.cause === thrown) return thrown;
    if (isTimeoutError(error)) return timeoutFailure(call, 'timeout', call.timeout);
    if (!isHTTPError(error)) return error;
    return error.response === this.given ? call.outcome?.error : this.fromHook(error);
  }

  private async run(fromKy: Request, init: RequestInit | undefined): Promise<Response> {
    const { call } = this;
    const { settings, body } = call;
    const hasHooks = settings.options.ky !== undefined;
    // ky has the headers and body only where hooks may want them, because it copies both again and again.
    if (!hasHooks) for (const [name, value] of call.headers) fromKy.headers.set(name, value);
    const request = body && !fromKy.body ? copyRequest(fromKy, { body: body.content }) : fromKy;
    this.begin(request);
    const reply = await this.throughMiddleware(
      request,
      transmitter(call, request, hasHooks ? init : undefined),
    );
    // After a timeout ky has moved on, and this attempt is no longer the call's.
    fromKy.signal.throwIfAborted();
    this.end(reply, reply.status >= 400 || settings.throws(reply.status) ? httpFailure(reply) : undefined);
    const { bytes, response } = reply;
    return (this.given =
      hasHooks && bytes ? new Response(bytes.length > 0 ? bytes : null, response) : response);
  }

  private async throughMiddleware(request: Request, transmit: Next): Promise<Reply> {
    const { call } = this;
    let bodies: (ReadableStream | null)[] = [];
    const send = followingRedirects(call, async (sent) => {
      const response = await transmit(sent);
      bodies.push(response.body);
      return response;
    });
    try {
      const response: unknown = await compose(call.settings.middleware, send, call)(request);
      if (!isResponse(response)) {
        throw new DefinitionError('A middleware must return a Response, such as that of next()');
      }
      const reply = await readReply(response, call, request.signal);
      // A download is yet to be read.
      if (!reply.bytes) bodies = [];
      return reply;
    } finally {
      // A response that a middleware dropped would hold its connection. One that it cloned is locked.
      for (const body of bodies) if (!body?.locked) discard({ body });
    }
  }

  private begin(request: Request): void {
    const { call } = this;
    call.attempt++;
    call.attemptRequest = request;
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
