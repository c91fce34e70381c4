import { retryAfterOf } from '../response/retry-after.js';
import { quotaIn, type Quota } from './quota-headers.js';
import type { Rate } from './rate.js';

/** Most servers round the time of a reset up to a whole second. */
const rounding = 1000;

interface Known {
  readonly remaining: number;
  /** How many may go after the reset, until an answer says more. */
  readonly limit: number;
  readonly resetAt: number;
  readonly learntAt: number;
}

/** Follows what responses say of the server's budget, and counts the requests in flight against it. */
export class ServerBudget {
  private known: Known | undefined;
  private retryAt = 0;
  private windowOpenedAt = -Infinity;

  constructor(private readonly rate: Rate | undefined) {
    // With no rate to go by, one request goes ahead to find out.
    if (!rate) this.known = { remaining: 0, limit: 1, resetAt: 0, learntAt: 0 };
  }

  /** When the next request may start; `Infinity` if that depends on an answer. */
  readyAt(now: number, inFlight: number): number {
    const { known, retryAt } = this;
    if (!known) return retryAt;
    if (now >= known.resetAt) return inFlight < known.limit ? retryAt : Infinity;
    return inFlight < known.remaining ? retryAt : Math.max(retryAt, known.resetAt);
  }

  note({ status, headers }: { status: number; headers: Headers }, startedAt: number, now: number): void {
    // On a success or a redirect, `Retry-After` says when to poll, and is no limit.
    const retryAfter = status >= 400 ? retryAfterOf(headers) : undefined;
    if (retryAfter !== undefined) this.retryAt = Math.max(this.retryAt, now + retryAfter);
    const { known } = this;
    const isNewer = !known || startedAt >= known.learntAt;
    const quota = quotaIn(headers);
    if (!quota) {
      if (known && isNewer && now >= known.resetAt) this.known = undefined;
      return;
    }
    const { remaining, limit } = quota;
    if (remaining + 1 === limit && status !== 429) this.windowOpenedAt = now;
    // `Retry-After` outranks the time of the reset.
    const resetAt = retryAfter === undefined ? this.resetTime(quota, status, now) : this.retryAt;
    // Answers to requests that overlapped come in any order, and the lowest count is the latest.
    const isLower = known && (remaining - known.remaining || known.resetAt - resetAt) < 0;
    if (isNewer || isLower)
      this.known = { remaining, limit: Math.max(1, limit ?? 1), resetAt, learntAt: now };
  }

  private resetTime({ limit, resetIn }: Quota, status: number, now: number): number {
    const { rate, windowOpenedAt } = this;
    if (resetIn === undefined) return now + (rate?.per ?? rounding);
    const stated = now + resetIn;
    if (!rate || limit !== rate.requests || status === 429) return stated;
    // This is the budget that the user named, so its length is known. Waiting out the rounding as well would
    // halve the rate of a window of one second.
    const exact = (now - windowOpenedAt < rate.per ? windowOpenedAt : now) + rate.per;
    return exact < stated && exact >= stated - rounding ? exact : stated;
  }
}
