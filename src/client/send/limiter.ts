import { abortable } from '../../common/abortable.js';

/** Lets a set number of calls run at once, and the rest in the order they came. */
export class Limiter {
  private running = 0;
  private readonly waiting = new Set<() => void>();
  // A new iterator would step over every entry deleted so far, which makes a long queue quadratic.
  private readonly turns = this.waiting.values();

  constructor(private readonly limit: number) {}

  /** Runs `work` in its turn, unless the signal aborts first. */
  async run<Result>(work: () => Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    let admit = (): void => undefined;
    try {
      if (this.running < this.limit) this.running++;
      else await abortable(new Promise<void>((resolve) => this.waiting.add((admit = resolve))), signal);
      return await work();
    } finally {
      // A call that is still in the queue has no slot to pass on.
      if (!this.waiting.delete(admit)) this.release();
    }
  }

  private release(): void {
    const next = this.waiting.size > 0 ? this.turns.next().value : undefined;
    if (next) {
      this.waiting.delete(next);
      next();
    } else this.running--;
  }
}
