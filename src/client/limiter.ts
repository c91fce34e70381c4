/** Lets a set number of calls run at once, and the rest in the order they came. */
export class Limiter {
  private running = 0;
  private readonly waiting = new Set<() => void>();

  constructor(private readonly limit: number) {}

  /** Resolves to whether a slot was taken, which is not so after an abort or once `patience` has run out. */
  acquire(signal: AbortSignal | undefined, patience: number): Promise<boolean> | boolean {
    if (signal?.aborted) return false;
    if (this.running < this.limit) return ++this.running > 0;
    return new Promise((resolve) => {
      const leave = (admitted: boolean): void => {
        this.waiting.delete(admit);
        clearTimeout(timer);
        signal?.removeEventListener('abort', giveUp);
        resolve(admitted);
      };
      const admit = (): void => leave(true);
      const giveUp = (): void => leave(false);
      const timer = patience === Infinity ? undefined : setTimeout(giveUp, patience);
      signal?.addEventListener('abort', giveUp);
      this.waiting.add(admit);
    });
  }

  release(): void {
    const [next] = this.waiting;
    if (next) next();
    else this.running--;
  }
}
