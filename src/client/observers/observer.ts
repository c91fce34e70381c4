import type { Call } from '../call.js';
import type { Reply } from '../response/reply.js';

export interface Outcome {
  readonly reply: Reply | undefined;
  /** Set where the attempt failed, by its status too. Safe to print. */
  readonly error: Error | undefined;
  readonly duration: number;
}

/**
 * Watches calls, for events, logs, spans and pending tasks. A middleware could not: it sees neither the
 * buffered body, nor a timeout, nor the credentials that have to be hidden. No method may throw.
 */
export interface Observer {
  /** An attempt starts. The function returned is called once, as it ends. */
  attempt?(call: Call, request: Request): ((outcome: Outcome) => void) | undefined;
  retry?(call: Call, last: Outcome | undefined, error: Error, delay: number): void;
  failure?(call: Call, last: Outcome | undefined, error: Error): void;
  /** Work starts that ends only once its result is in place. The function returned is called then. */
  pending?(): () => void;
  /** A model is about to read some data. The client doesn't know the type: it is `SeenData`. */
  data?(seen: object): void;
}

/** Runs a user's listener or logger, whose failure must not become the call's. */
export function quietly(work: () => unknown): void {
  try {
    const result = work();
    if (result instanceof Promise) result.catch(() => undefined);
  } catch {
    // There is nowhere to report it that couldn't fail the same way.
  }
}
