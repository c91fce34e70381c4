import type { KyrieError } from '../common/errors.js';
import { withDefined } from '../common/plain-object.js';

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

/** Each layer changes only what it names. Options given after `false` turn retries on again. */
export function mergeRetry(base: RetryOptions, layer: Retry | undefined): RetryOptions {
  if (layer === undefined) return base;
  if (typeof layer !== 'object') return { ...base, limit: layer || 0 };
  return withDefined(base.limit === 0 ? { ...base, limit: undefined } : base, layer);
}
