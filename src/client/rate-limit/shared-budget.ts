import { KyrieError, messageOf } from '../../common/errors.js';
import { isObject } from '../../common/plain-object.js';
import { longestTimer } from '../../common/timers.js';
import { travelTimes, type Rate } from './rate.js';

/** What Kyrie uses of a limiter from the package rate-limiter-flexible. */
export interface SharedLimiter {
  readonly points?: number | undefined;
  /** In seconds. */
  readonly duration?: number | undefined;
  readonly execEvenly?: boolean | undefined;
  consume(key: string): Promise<unknown>;
}

/** Redis clients queue commands while they reconnect, some of them for ever. */
const storeTimeout = 3000;

/** A budget that several processes draw on, through a store such as Redis. */
export class SharedBudget {
  readonly rate: Rate | undefined;
  private failure: { at: number; reason: string } | undefined;
  private hasWaited = false;

  constructor(private readonly limiter: SharedLimiter) {
    const { points, duration } = limiter;
    if (points && duration) this.rate = { requests: points, per: duration * 1000 };
  }

  /** Takes one request from the budget and gives 0, or gives the milliseconds to wait before asking again. */
  async take(queuedAt: number): Promise<number> {
    // The calls that queued behind a failure share it. Otherwise each would wait for the store in turn.
    if (this.failure && this.failure.at >= queuedAt) throw unavailable(this.failure.reason);
    // With `execEvenly`, the limiter itself holds its answer back, for up to a window.
    const limit = storeTimeout + (this.limiter.execEvenly ? (this.rate?.per ?? 0) : 0);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const silence = new Promise((_, reject) => {
      timer = setTimeout(
        () => reject(new Error(`no answer within ${limit} ms`)),
        Math.min(limit, longestTimer),
      );
    });
    try {
      await Promise.race([this.limiter.consume('kyrie'), silence]);
      return 0;
    } catch (refusal) {
      if (isObject(refusal) && typeof refusal.msBeforeNext === 'number')
        return this.waitFor(refusal.msBeforeNext);
      this.failure = { at: performance.now(), reason: messageOf(refusal).replace(/\/\/\S*@/g, '//') };
      throw unavailable(this.failure.reason);
    } finally {
      clearTimeout(timer);
    }
  }

  /** The server's window opened later than the store's, and most of all while connections were being made. */
  private waitFor(restOfWindow: number): number {
    const { usual, longest } = travelTimes(this.rate ?? { requests: 1, per: 1000 });
    const margin = this.hasWaited ? usual : Math.max(usual, longest / 2);
    this.hasWaited = true;
    return Math.max(0, restOfWindow) + margin;
  }
}

/** It has no `cause`, because a Redis client's error may hold the command that carried its password. */
function unavailable(reason: string): KyrieError {
  return new KyrieError(
    `The request was not sent: the shared rate limit's store, such as Redis, is unavailable (${reason})`,
  );
}
