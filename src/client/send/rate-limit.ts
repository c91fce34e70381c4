/** Paces a client's attempts. Make one with `rateLimit()`. */
export interface RateLimit {
  /** Waits until an attempt may start. Rejects with the signal's reason if that aborts first. */
  acquire(signal: AbortSignal | undefined): Promise<Permit>;
}

/** The leave to make one attempt. */
export interface Permit {
  /** Sees each response from a trusted origin, redirects included. */
  observe(response: { readonly status: number; readonly headers: Headers }): void;
  /** Called once, however the attempt ends. */
  release(): void;
}
