import { computed, signal, untracked, type Signal } from '@angular/core';
import { describe } from '../common/describe.js';
import { ParamError } from '../common/errors.js';
import { isRecord, type Tracked } from '../model/record-state.js';
import { recordsIn } from '../model/snapshot.js';
import { watch } from '../model/watch.js';

/** Counts the changes of some records. It refers to nothing of its user's, so that the records keep no view alive. */
class Changes {
  readonly count = signal(0);
  private readonly stops = new Map<Tracked, () => void>();
  private readonly note = (): void => untracked(() => this.count.update((count) => count + 1));

  /** Watches these records, and no others. */
  follow(records: ReadonlySet<Tracked>): void {
    for (const [record, stop] of this.stops) {
      if (records.has(record)) continue;
      stop();
      this.stops.delete(record);
    }
    for (const record of records)
      if (!this.stops.has(record)) this.stops.set(record, watch(record, this.note));
  }
}

// A signal needs no injector, so only its being collected tells that nobody reads it any more.
// Some edge runtimes can't tell, and there the records last no longer than a request.
const unused =
  typeof FinalizationRegistry === 'function'
    ? new FinalizationRegistry<WeakRef<Changes>>((changes) => changes.deref()?.follow(new Set()))
    : undefined;

/**
 * A signal that fires at each change that `watch` reports of the records that `source` gives: one, a list or a page.
 * `source` may be an input, a resource's `value`, or any function of signals.
 */
export function recordSignal<Value>(source: () => Value): Signal<Value>;
/** A signal that holds a record or a list, and fires at each change that `watch` reports. */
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
  const changes = new Changes();
  function read(): unknown {
    changes.count();
    changes.follow(new Set(recordsIn(value())));
    return value();
  }
  // Angular's graph holds `read` for as long as anything depends on the signal.
  unused?.register(read, new WeakRef(changes));
  // A record changes in place, so it is always identical to what it was.
  return computed(read, { equal: () => false });
}
