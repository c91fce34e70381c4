import { tick } from '../common/clock.js';
import { planFor } from './plan.js';
import { stateOf, type Tracked } from './record-state.js';

// Taking in a response changes many records. Users' code runs only once all of them are up to date.

let depth = 0;
const loaded = new Set<Tracked>();
const changed = new Set<Tracked>();

function flush(): void {
  const [toFinish, toReport] = [[...loaded], [...changed]];
  loaded.clear();
  changed.clear();
  try {
    for (const record of toFinish) for (const { afterLoad } of planFor(record).hooks) afterLoad?.(record);
  } finally {
    const watchers = new Set(toReport.flatMap((record) => [...(stateOf(record).watchers ?? [])]));
    const now = tick();
    for (const watcher of watchers) watcher(now);
  }
}

/** Runs `work`, and only then the `afterLoad` hooks and watchers that it gave cause for. */
export function batch<Result>(work: () => Result): Result {
  depth++;
  try {
    return work();
  } catch (error) {
    loaded.clear();
    throw error;
  } finally {
    if (--depth === 0 && loaded.size + changed.size > 0) flush();
  }
}

/** Reports a change of the record to its watchers. */
export function notify(record: Tracked): void {
  const state = stateOf(record);
  state.changedAt = tick();
  if (state.watchers?.size) batch(() => changed.add(record));
}

/** Has the record's `afterLoad` hooks run. `replaced` is one that was read only to be merged into it. */
export function noteLoaded(record: Tracked, replaced?: Tracked): void {
  if (replaced) loaded.delete(replaced);
  if (planFor(record).hooks.length > 0) batch(() => loaded.add(record));
}
