interface Reference<Value> {
  deref(): Value | undefined;
}

// Some runtimes have no weak references, such as workerd with an older compatibility date.
const hasWeakReferences = typeof WeakRef === 'function' && typeof FinalizationRegistry === 'function';

const hold = <Value extends object>(value: Value): Reference<Value> =>
  hasWeakReferences ? new WeakRef(value) : { deref: () => value };

const none: readonly never[] = [];

/** Values by key, which it doesn't keep from being collected. A key may have several. */
export class WeakIndex<Key, Value extends object> {
  private readonly entries = new Map<Key, Reference<Value> | Reference<Value>[]>();
  private isSweepDue = false;
  // One throwaway object tells when the collector has run, which costs less than a finalizer for each value.
  private readonly collections = hasWeakReferences ? new FinalizationRegistry(() => this.sweep()) : undefined;

  get(key: Key): readonly Value[] {
    const entry = this.entries.get(key);
    if (!entry) return none;
    if (Array.isArray(entry)) return entry.flatMap((reference) => reference.deref() ?? []);
    const value = entry.deref();
    return value ? [value] : none;
  }

  set(key: Key, value: Value, others: readonly Value[]): void {
    this.entries.set(key, others.length > 0 ? [value, ...others].map(hold) : hold(value));
    this.sweepAfterCollection();
  }

  private sweepAfterCollection(): void {
    if (!this.isSweepDue) this.collections?.register({}, undefined);
    this.isSweepDue = true;
  }

  private sweep(): void {
    for (const key of this.entries.keys()) if (this.get(key).length === 0) this.entries.delete(key);
    this.isSweepDue = false;
    if (this.entries.size > 0) this.sweepAfterCollection();
  }
}
