import type { RetryOptions as KyRetryOptions } from 'ky';
import type { KyrieError } from '../../common/errors.js';
import { HttpError } from '../../common/http-errors.js';
import { withDefined } from '../../common/plain-object.js';
import type { Call } from '../call.js';
import { checkNumber } from '../check-option.js';

export interface RetryOptions {
  /** Attempts after the first. Default: 2. */
  limit?: number | undefined;
  /** Milliseconds before the first retry. Default: 300. */
  interval?: number | undefined;
  /** Multiplies the wait each time. Default: 2. */
  backoffFactor?: number | undefined;
  /** Shortens each wait at random, by up to half. Default: on, unless `delay` is given. */
  jitter?: boolean | undefined;
  /** The longest wait. A longer `Retry-After` fails the call at once. Default: 60,000. */
  maxInterval?: number | undefined;
  /** Milliseconds before each retry, which count from 1. Replaces `interval` and `backoffFactor`. */
  delay?: ((retry: number, error: KyrieError) => number) | undefined;
  /** Default: GET, HEAD, OPTIONS, PUT and DELETE. A call with an idempotency key is retried whatever its method. */
  methods?: readonly string[] | undefined;
  /** Default: 408, 429, 500, 502, 503 and 504. */
  statuses?: readonly number[] | undefined;
  /** `true` retries and `false` doesn't, whatever `methods` and `statuses` say. `undefined` leaves it to them. */
  retryIf?:
    | ((
        error: KyrieError,
        attempt: { attempt: number; method: string },
      ) => boolean | undefined | Promise<boolean | undefined>)
    | undefined;
}

/** The most retries, `false` for none, or the long form. */
export type Retry = number | false | RetryOptions;

const idempotent = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];
const transient = [408, 429, 500, 502, 503, 504];

/** Each layer changes only what it names. Options given after `false` turn retries on again. */
export function mergeRetry(base: RetryOptions, layer: Retry | undefined): RetryOptions {
  if (layer === undefined) return base;
  if (typeof layer !== 'object') return { ...base, limit: layer || 0 };
  return withDefined(base.limit === 0 ? { ...base, limit: undefined } : base, layer);
}

async function isWorthRetrying(error: KyrieError, call: Call, policy: RetryOptions): Promise<boolean> {
  const { methods = idempotent, statuses = transient, retryIf } = policy;
  const { method } = call;
  const verdict = await retryIf?.(error, { attempt: call.attempt, method });
  if (verdict !== undefined) return verdict;
  if (!call.hasIdempotencyKey && !methods.some((allowed) => allowed.toUpperCase() === method)) return false;
  return !(error instanceof HttpError) || statuses.includes(error.status);
}

/** Milliseconds to wait, or `undefined` where the server asks for more than the policy allows. */
function waitBefore(retry: number, error: KyrieError, policy: RetryOptions): number | undefined {
  const { interval = 300, backoffFactor = 2, maxInterval = 60_000, delay, jitter = !delay } = policy;
  const asked = error instanceof HttpError ? error.retryAfter : undefined;
  if (asked !== undefined) return asked > maxInterval ? undefined : asked;
  const wait = Math.min(
    maxInterval,
    delay ? delay(retry, error) : interval && interval * backoffFactor ** (retry - 1),
  );
  checkNumber('The wait before a retry', wait, 0);
  return jitter ? wait * (1 - Math.random() / 2) : wait;
}

/** Configures ky's loop. `settle` ends the attempt, and gives the failure in Kyrie's terms. */
export function kyRetry(call: Call, settle: (error: unknown) => unknown): KyRetryOptions {
  const policy = call.retry;
  const limit = call.body?.content instanceof ReadableStream ? 0 : (policy.limit ?? 2);
  let wait: number | undefined;
  return {
    limit: Math.min(Math.floor(limit), Number.MAX_SAFE_INTEGER),
    methods: [call.method.toLowerCase()],
    // ky would shorten a long `Retry-After`, and come back before the server is ready.
    afterStatusCodes: [],
    delay: () => wait ?? 0,
    async shouldRetry({ error, retryCount }) {
      const failure = settle(error);
      if (!call.owns(failure) || !(await isWorthRetrying(failure, call, policy))) return false;
      wait = waitBefore(retryCount, failure, policy);
      if (wait === undefined || wait >= call.timeLeft()) return false;
      for (const observer of call.settings.observers) observer.retry?.(call, failure, wait);
      return true;
    },
  };
}
