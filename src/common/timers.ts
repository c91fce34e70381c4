import { abortable } from './abortable.js';

/** Milliseconds. A timer set for longer would fire at once. */
export const longestTimer = 2 ** 31 - 1;

/** A time limit that a timer can count, or `false` for none. */
export const timerFor = (limit: number | false): number | false =>
  limit !== false && limit <= longestTimer && limit;

/** Waits, unless the signal aborts first. */
export async function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await abortable(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))), signal);
  } finally {
    clearTimeout(timer);
  }
}
