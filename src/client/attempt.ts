import { tick } from '../common/clock.js';
import type { Step } from './auth/trust.js';
import type { Permit } from './send/rate-limit.js';

/** One step from a URL to the next. */
export interface Redirect {
  /** `undefined` where the runtime followed the redirects itself, and shows only where they ended. */
  readonly status: number | undefined;
  readonly from: string;
  readonly to: string;
}

/** What happens in one try of a call. An attempt that has timed out may go on writing here, and harms no other. */
export class Attempt {
  readonly startedAt = performance.now();
  readonly tick = tick();
  readonly firstStartedAt: number;
  /** Counts from 1. */
  readonly number: number;
  /** An earlier attempt of the call may have been carried out, though no answer said so. */
  readonly followsLostAttempt: boolean;
  redirects: readonly Redirect[] = [];
  /** The latest request that reached the transport, after middleware, redirects and `auth`. */
  lastSent: Request | undefined;
  /** The URL of the latest request, before `auth`, and what it may carry. */
  step: Step | undefined;
  /** A write went out without the call's idempotency key, as it does to a stranger. */
  droppedIdempotencyKey = false;
  /** Set as the attempt ends. */
  mayHaveBeenCarriedOut = false;

  constructor(
    /** As it enters the middleware. Its signal aborts when the attempt is given up. */
    readonly request: Request,
    previous: Attempt | undefined,
    readonly permit: Permit | undefined,
  ) {
    this.firstStartedAt = previous?.firstStartedAt ?? this.startedAt;
    this.number = (previous?.number ?? 0) + 1;
    this.followsLostAttempt = !!previous && (previous.followsLostAttempt || previous.mayHaveBeenCarriedOut);
  }
}
