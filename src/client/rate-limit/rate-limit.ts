import { describe } from '../../common/describe.js';
import { DefinitionError } from '../../common/errors.js';
import type { RateLimit } from '../send/rate-limit.js';
import { Pacer } from './pacer.js';
import type { Rate } from './rate.js';
import { SharedBudget, type SharedLimiter } from './shared-budget.js';

export interface RateLimitOptions {
  /** The most requests in any `per` milliseconds. Default: only the server's headers set the pace. */
  requests?: number | undefined;
  /** The length of the window, in milliseconds. It goes with `requests`. */
  per?: number | undefined;
  /** A limiter of rate-limiter-flexible, whose budget all processes share. Default: none. */
  shared?: SharedLimiter | undefined;
}

function rateOf({ requests, per }: RateLimitOptions): Rate | undefined {
  if (requests === undefined && per === undefined) return undefined;
  if (requests === undefined || !Number.isInteger(requests) || requests < 1) {
    throw new DefinitionError(
      `rateLimit's requests must be a whole number from 1, not ${describe(requests)}`,
    );
  }
  if (per === undefined || !Number.isFinite(per) || per <= 0) {
    throw new DefinitionError(
      `rateLimit's per must be a number of milliseconds above 0, not ${describe(per)}`,
    );
  }
  return { requests, per };
}

/**
 * Paces a client's attempts, and holds them all back when a response says that the server's budget is spent.
 * Clients that are given the same value share one budget.
 */
export function rateLimit(options: RateLimitOptions = {}): RateLimit {
  const { shared } = options;
  if (shared !== undefined && typeof (shared as Partial<SharedLimiter> | null)?.consume !== 'function') {
    throw new DefinitionError("rateLimit's shared takes a limiter from the package rate-limiter-flexible");
  }
  return new Pacer(rateOf(options), shared && new SharedBudget(shared));
}
