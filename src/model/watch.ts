import { attempt } from '../common/attempt.js';
import { planFor } from './plan.js';
import { stateOf, tracked, type RecordState, type Tracked } from './record-state.js';
import { recordsIn } from './snapshot.js';

/** A record and all those inside it. */
export function recordsWithin(record: Tracked): Tracked[] {
  const found = new Map([[stateOf(record).serial, record]]);
  for (const owner of found.values()) {
    for (const { name } of planFor(owner).attributes) {
      for (const child of recordsIn(owner[name]))
        if (!found.has(stateOf(child).serial)) found.set(stateOf(child).serial, child);
    }
  }
  return [...found.values()];
}

/**
 * Calls `listener` after each change that Kyrie makes or knows of, in the record or in one inside it, and as each of
 * its calls starts and ends. Kyrie knows of `assign`, but not of a plain assignment. Returns a function that stops.
 */
export function watch<Type extends { readonly isDirty: boolean }>(
  record: Type,
  listener: (record: Type) => unknown,
): () => void {
  const root = tracked(record);
  let watched: RecordState[] | undefined;
  let isListening = false;

  function follow(states: RecordState[] | undefined): void {
    for (const state of watched ?? []) state.watchers?.delete(watcher);
    watched = states;
    for (const state of watched ?? []) (state.watchers ??= new Set()).add(watcher);
  }

  function watcher(changedAt: number): void {
    // An earlier listener may have stopped this one.
    if (!watched) return;
    const state = stateOf(root);
    state.changedAt = Math.max(state.changedAt ?? 0, changedAt);
    follow(recordsWithin(root).map(stateOf));
    // A listener that assigns would otherwise call itself without end.
    if (isListening) return;
    isListening = true;
    // A listener's failure must not become that of the call which changed the record.
    void Promise.resolve(attempt(() => listener(record))).catch(() => undefined);
    isListening = false;
  }

  follow(recordsWithin(root).map(stateOf));
  return () => follow(undefined);
}

/** What a record's calls are doing. */
export interface RecordStatus {
  /** A write, which may be a deletion, is waiting or in flight. */
  readonly isSaving: boolean;
  /** A reload is waiting or in flight. */
  readonly isLoading: boolean;
  readonly isDestroyed: boolean;
  /** What the last call threw. A refusal that resolves `false` is in the record's `errors` instead. */
  readonly error: unknown;
}

// A property, since a WeakMap can't be reached through a proxy.
const statusKey = Symbol('kyrie.status');

/** A record's status. It is a new frozen object after each change that `watch` reports, and the same one between them. */
export function statusOf(record: { readonly isDirty: boolean }): RecordStatus {
  const state: RecordState & { [statusKey]?: readonly [changedAt: number | undefined, RecordStatus] } =
    stateOf(tracked(record));
  const { writes = 0, reloads = 0, isDestroyed = false, failure, changedAt, [statusKey]: cached } = state;
  if (cached && cached[0] === changedAt) return cached[1];
  const status = Object.freeze({ isSaving: writes > 0, isLoading: reloads > 0, isDestroyed, error: failure });
  state[statusKey] = [changedAt, status];
  return status;
}
