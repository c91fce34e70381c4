import { abortable } from '../client/abortable.js';
import { stateOf, type Tracked } from '../model/record-state.js';

/** Runs `work` after the record's earlier calls; at once, and so on its present values, where there are none. */
export async function inTurn<Result>(
  record: Tracked,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const state = stateOf(record);
  let previous = state.queue;
  let leave = (): void => undefined;
  const turn = new Promise<void>((resolve) => {
    leave = () => {
      if (state.queue === turn) state.queue = undefined;
      resolve();
    };
  });
  state.queue = turn;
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
