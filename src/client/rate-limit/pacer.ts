import { abortable } from '../../common/abortable.js';
import { longestTimer } from '../../common/timers.js';
import type { Permit, RateLimit } from '../send/rate-limit.js';
import { Limiter } from '../send/limiter.js';
import type { Rate } from './rate.js';
import { ServerBudget } from './server-budget.js';
import type { SharedBudget } from './shared-budget.js';
import { SlidingWindow } from './sliding-window.js';

/** Lets attempts start in the order they came, each when the own rate, the server and the shared budget allow. */
export class Pacer implements RateLimit {
  /** Only the attempt at the head of the queue watches the clock. */
  private readonly queue = new Limiter(1);
  private readonly window: SlidingWindow | undefined;
  private readonly server: ServerBudget;
  private inFlight = 0;
  /** Makes the head of the queue look again, because an answer may have changed its time. */
  private wake: (() => void) | undefined;

  constructor(
    rate: Rate | undefined,
    private readonly shared: SharedBudget | undefined,
  ) {
    this.window = rate && new SlidingWindow(rate);
    this.server = new ServerBudget(rate ?? shared?.rate);
  }

  acquire(signal: AbortSignal | undefined): Promise<Permit> {
    const queuedAt = performance.now();
    return this.queue.run(async () => {
      await this.waitUntil(0, signal);
      while (this.shared) {
        const wait = await abortable(this.shared.take(queuedAt), signal);
        await this.waitUntil(performance.now() + wait, signal);
        if (wait === 0) break;
      }
      return this.permit();
    }, signal);
  }

  /** Waits until this time, and for as long as the own rate or the server asks. */
  private async waitUntil(time: number, signal: AbortSignal | undefined): Promise<void> {
    for (;;) {
      signal?.throwIfAborted();
      const now = performance.now();
      const wait = Math.max(time, this.window?.readyAt() ?? 0, this.server.readyAt(now, this.inFlight)) - now;
      if (wait <= 0) return;
      let timer: ReturnType<typeof setTimeout> | undefined;
      const woken = new Promise<void>((resolve) => {
        timer = setTimeout((this.wake = resolve), Math.min(Math.ceil(wait), longestTimer));
      });
      await abortable(woken, signal).finally(() => clearTimeout(timer));
    }
  }

  private permit(): Permit {
    const startedAt = performance.now();
    const answer = this.window?.take(startedAt);
    let isInFlight = true;
    this.inFlight++;
    const release = (): void => {
      if (isInFlight) this.inFlight--;
      isInFlight = false;
      this.wake?.();
    };
    return {
      release,
      observe: (response) => {
        const now = performance.now();
        // A redirect, or a repeat after a 401, is one more request for the server to count.
        (isInFlight ? answer : this.window?.take(now))?.(now);
        this.server.note(response, startedAt, now);
        release();
      },
    };
  }
}
