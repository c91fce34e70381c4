import { computed, signal, untracked, type Signal } from '@angular/core';
import { describe } from '../common/describe.js';
import { ParamError } from '../common/errors.js';
import { isRecord, stateOf, type RecordState, type Tracked } from '../model/record-state.js';
import { recordsIn } from '../model/snapshot.js';
import { watch } from '../model/watch.js';

// A record's counter lives as long as the record, so there is nothing to clean up and no injector to ask for.
const revisions = new WeakMap<RecordState, Signal<number>>();

function revisionOf(record: Tracked): Signal<number> {
  const known = revisions.get(stateOf(record));
  if (known) return known;
  const revision = signal(0);
  watch(record, () => untracked(() => revision.update((count) => count + 1)));
  revisions.set(stateOf(record), revision);
  return revision;
}

/** Makes the running computation depend on every record in a value, embedded ones included. */
function dependOn(value: unknown): void {
  const records = new Set(recordsIn(value));
  // The loop goes on to the records that it adds.
  for (const record of records) {
    revisionOf(record)();
    for (const embedded of recordsIn(Object.values(record))) records.add(embedded);
  }
}

/**
 * A signal that fires after each save, reload, `rollback` and `assign` of the records that `source` gives:
 * one, a list or a page. `source` may be an input, a resource's `value`, or any function of signals.
 */
export function recordSignal<Value>(source: () => Value): Signal<Value>;
/** A signal that holds a record, and fires after each of its saves, reloads, `rollback`s and `assign`s. */
export function recordSignal<Value extends { readonly isDirty: boolean } | readonly unknown[]>(
  record: Value,
): Signal<Value>;
export function recordSignal(source: unknown): Signal<unknown> {
  if (typeof source !== 'function' && !isRecord(source) && !Array.isArray(source)) {
    throw new ParamError(
      `recordSignal takes a record, a list or a function that gives them, not ${describe(source)}`,
    );
  }
  // A function must not run again when its record changes: `() => new Fabric()` would lose the edit.
  const value = computed(typeof source === 'function' ? (source as () => unknown) : () => source);
  return computed(
    () => {
      dependOn(value());
      return value();
    },
    // A record changes in place, so it is always identical to what it was.
    { equal: () => false },
  );
}
