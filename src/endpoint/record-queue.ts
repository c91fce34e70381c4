import { abortable } from '../common/abortable.js';
import { stateOf, type Tracked } from '../model/record-state.js';

/** Runs `work` after these records' earlier calls; at once, and so on their present values, where there are none. */
export async function inTurn<Result>(
  records: readonly Tracked[],
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const states = records.map(stateOf);
  const earlier = states.flatMap(({ queue }) => queue ?? []);
  let previous = earlier.length > 0 ? Promise.all(earlier) : undefined;
  let leave = (): void => undefined;
  const turn = new Promise<void>((resolve) => {
    leave = () => {
      for (const state of states) if (state.queue === turn) state.queue = undefined;
      resolve();
    };
  });
  for (const state of states) state.queue = turn;
  try {
    if (previous) await abortable(previous, signal);
    previous = undefined;
    return await work();
  } finally {
    // A call that gave up waiting must not let the next one jump ahead.
    if (previous) void previous.then(leave);
    else leave();
  }
}
