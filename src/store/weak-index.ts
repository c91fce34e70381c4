/** A weakly held value, and the next one that has the same key. */
interface Entry<Value> {
  readonly reference: { deref(): Value | undefined };
  readonly next: Entry<Value> | undefined;
}

// Some runtimes have no weak references, such as workerd with an older compatibility date.
const hasWeakReferences = typeof WeakRef === 'function' && typeof FinalizationRegistry === 'function';

const hold = <Value extends object>(value: Value): Entry<Value>['reference'] =>
  hasWeakReferences ? new WeakRef(value) : { deref: () => value };

/** Values by key, which it doesn't keep from being collected. */
export class WeakIndex<Value extends object> {
  private readonly entries = new Map<string, Entry<Value>>();
  private isSweepDue = false;
  // One throwaway object tells when the collector has run, which costs less than a finalizer for each value.
  private readonly collections = hasWeakReferences ? new FinalizationRegistry(() => this.sweep()) : undefined;

  get(key: string): Value[] {
    const values: Value[] = [];
    for (let entry = this.entries.get(key); entry; entry = entry.next) {
      const value = entry.reference.deref();
      if (value) values.push(value);
    }
    return values;
  }

  add(key: string, value: Value): void {
    this.entries.set(key, { reference: hold(value), next: this.entries.get(key) });
    this.sweepAfterCollection();
  }

  /** Drops the values of a key that fail a test. */
  filter(key: string, isKept: (value: Value) => boolean): void {
    const kept = this.get(key).filter(isKept).reverse();
    this.entries.delete(key);
    for (const value of kept) this.add(key, value);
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
