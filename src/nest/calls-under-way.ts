import { setImmediate as nextTurn } from 'node:timers/promises';

/** Counts an application's calls, also those that wait in a queue or for a retry, which no pool knows of. */
export class CallsUnderWay {
  private count = 0;
  private onIdle: (() => void) | undefined;
  private finishing: Promise<number> | undefined;

  /** Notes a call. Returns the function that ends it. */
  readonly begin = (): (() => void) => {
    this.count++;
    return () => {
      if (--this.count === 0) this.onIdle?.();
    };
  };

  /** Waits until no call is left, for at most `timeout` milliseconds in all. Gives the time that remains. */
  async finish(timeout: number): Promise<number> {
    const deadline = await (this.finishing ??= this.waitUntil(performance.now() + timeout));
    return Math.max(0, deadline - performance.now());
  }

  private async waitUntil(deadline: number): Promise<number> {
    while (this.count > 0 && performance.now() < deadline) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.onIdle = resolve;
        timer = setTimeout(resolve, deadline - performance.now());
      });
      clearTimeout(timer);
      // A call that has just ended may start the next, as a walk over pages does.
      await nextTurn();
    }
    return deadline;
  }
}
