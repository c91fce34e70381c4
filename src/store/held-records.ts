import type { Client } from '../client/create-client.js';
import { tick } from '../common/clock.js';
import type { PlainObject } from '../common/plain-object.js';
import { mergeFields } from '../common/spelling.js';
import { destroys } from '../endpoint/endpoint.js';
import type { Invocation } from '../endpoint/invocation.js';
import type { RecordStore, StoreEvent } from '../endpoint/record-store.js';
import { remember } from '../model/baseline.js';
import { identityKey } from '../model/identity.js';
import { compare, fingerprintOf, groupBy, type Matches } from '../model/merge/match-records.js';
import type { Merge } from '../model/merge/merge.js';
import { flattened } from '../model/nested-keys.js';
import { notify } from '../model/notifications.js';
import { planFor, type Attribute, type Plan } from '../model/plan.js';
import { isRecord, serialOf, stateOf, type Tracked } from '../model/record-state.js';
import { recordsIn } from '../model/snapshot.js';
import { ClassIndex, type Key } from './class-index.js';
import { mergeDraft } from './merge-draft.js';
import { isUnchanged } from './unchanged.js';

/** The records that share an id with another in one list, yet differ from it. Their id doesn't identify them. */
function ambiguousAmong(records: readonly Tracked[]): Set<Tracked> {
  const differ = ([first, ...others]: Tracked[]): boolean =>
    others.some((other) => first && compare(fingerprintOf(first), fingerprintOf(other)).unlike > 0);
  return new Set(
    [...groupBy(records, identityKey)].flatMap(([key, group]) => (key && differ(group) ? group : [])),
  );
}

/** Lists are often in the order of their ids, which shows without a set that none is repeated. */
function hasRepeats(keys: readonly Key[]): boolean {
  const isAscending = keys.every(
    (key, index) => typeof key === 'number' && (index === 0 || key > Number(keys[index - 1])),
  );
  return !isAscending && new Set(keys).size < keys.length;
}

const holdsRecords = (value: unknown): boolean =>
  typeof value === 'object' && !(value instanceof Date) && recordsIn(value).length > 0;

/** The records of a store, from its start or its last `clear`. */
export class HeldRecords implements RecordStore {
  private readonly byPrototype = new Map<unknown, ClassIndex>();
  /** The key that each record had as its last call started, which a write may change. */
  private readonly keysAtCall = new WeakMap<Tracked, Key>();
  private isOpen = true;

  constructor(
    readonly client: Client,
    private readonly emit: (event: StoreEvent, record: object) => void,
  ) {}

  /** From now on it holds nothing and tells nobody. */
  close(): void {
    this.isOpen = false;
    this.byPrototype.clear();
  }

  indexFor(plan: Plan): ClassIndex {
    let index = this.byPrototype.get(plan.type.prototype);
    if (!index) this.byPrototype.set(plan.type.prototype, (index = new ClassIndex(plan)));
    return index;
  }

  private indexOf(record: Tracked): ClassIndex {
    return this.byPrototype.get(Object.getPrototypeOf(record)) ?? this.indexFor(planFor(record));
  }

  startCall(record: Tracked): this {
    this.keysAtCall.set(record, this.indexOf(record).keyOf(record));
    return this;
  }

  /** The record of a class, or of one that its `subtype` picks. */
  find(plan: Plan, key: Key, params: PlainObject): Tracked | undefined {
    const subclasses = plan.options.subtype
      ? [...this.byPrototype.values()].filter((each) => each.plan.type.prototype instanceof plan.type)
      : [];
    const found = subclasses.flatMap((index) => index.find(key, params) ?? []);
    return this.indexFor(plan).find(key, params) ?? (found.length === 1 ? found[0] : undefined);
  }

  private hold(record: Tracked, index: ClassIndex, key: Key): void {
    const state = stateOf(record);
    state.store = this;
    if (state.isCopy) state.isCopy = false;
    index.set(key, record);
  }

  match(fresh: readonly Tracked[], matches: Matches, merge: Merge): void {
    if (!this.isOpen) return;
    const keys = fresh.map((record) => this.indexOf(record).keyOf(record));
    const ambiguous = hasRepeats(keys) ? ambiguousAmong(fresh) : undefined;
    fresh.forEach((record, position) =>
      this.matchOne(record, ambiguous?.has(record) ? undefined : keys[position], matches, merge),
    );
  }

  private matchOne(record: Tracked, key: Key, matches: Matches, merge: Merge): void {
    const state = stateOf(record);
    // One response may hold a record in several places.
    if (state.store && !state.isCopy) return void matches.delete(record);
    const index = this.indexOf(record);
    const owned = matches.size > 0 ? matches.get(record) : undefined;
    const usable = owned && (stateOf(owned).store ?? this) === this ? owned : undefined;
    // A record that was created along with its owner is the user's own object, even if a list was quicker.
    const held = usable && index.keyOf(usable) === undefined ? undefined : index.find(key, record);
    if (held) {
      const known = stateOf(held);
      matches.set(record, held);
      if (known.isDestroyed && state.source && state.loadedAt > (known.writtenAt ?? 0))
        known.isDestroyed = false;
      // Most of what a list brings again is as it was.
      if (!index.holders.some(({ name }) => holdsRecords(record[name])) && isUnchanged(held, record)) {
        known.loadedAt = Math.max(known.loadedAt, state.loadedAt);
        merge.skip(record, held);
      }
    } else if (usable) this.hold(usable, index, key);
    else {
      if (owned) matches.delete(record);
      this.hold(record, index, key);
      for (const attribute of index.holders)
        if (holdsRecords(record[attribute.name])) this.matchInside(record, attribute, merge);
    }
  }

  /** Has the records in an attribute of a newly held one replaced by those that are held. */
  private matchInside(record: Tracked, attribute: Attribute, merge: Merge): void {
    const { name, index, role } = attribute;
    merge.enqueue(record, () => {
      record[name] = merge.keepRecords(undefined, record[name]);
      if (role === 'write') stateOf(record).baseline[index] = remember(attribute, record[name]);
    });
  }

  wrote(
    event: StoreEvent,
    record: Tracked,
    values: ReadonlyMap<Attribute, unknown>,
    answer: PlainObject | undefined,
  ): void {
    if (!this.isOpen) return;
    const sent = Object.fromEntries(Array.from(values, ([{ readKey }, wire]) => [readKey, wire]));
    const fields = mergeFields(sent, answer ? flattened(planFor(record), answer) : {});
    const subject = this.reconcile(record, fields, event === 'created');
    const state = stateOf(subject);
    if (subject !== record) Object.assign(state, { etag: stateOf(record).etag, writtenAt: tick() });
    if (event === 'destroyed') state.isDestroyed = true;
    notify(subject);
    this.emit(event, subject);
  }

  reloaded(record: Tracked): void {
    if (this.isOpen && !stateOf(record).isCopy) this.reconcile(record, undefined, false);
  }

  /**
   * A draft, or a record that was made with `new`, may have the id of one that is held. That one takes the fields
   * that the server now has. Returns the record that lists hold.
   */
  private reconcile(record: Tracked, fields: PlainObject | undefined, isCreated: boolean): Tracked {
    const index = this.indexOf(record);
    const held = index.find(index.keyOf(record), record) ?? index.find(this.keysAtCall.get(record), record);
    if (held && fields && serialOf(held) !== serialOf(record)) mergeDraft(held, record, fields, this);
    const subject = held && !isCreated ? held : record;
    if (!stateOf(subject).isCopy || isCreated) this.hold(subject, index, index.keyOf(subject));
    return subject;
  }

  wroteCollection(
    { endpoint, plan }: Invocation,
    params: PlainObject,
    result: unknown,
    status: number,
  ): void {
    const isDeletion = destroys(endpoint, plan);
    const record = isRecord(result)
      ? result
      : isDeletion && this.find(plan, this.indexFor(plan).keyIn(params), params);
    if (!record || !this.isOpen) return;
    const state = stateOf(record);
    state.writtenAt = tick();
    if (isDeletion) state.isDestroyed = true;
    notify(record);
    const isNew = status === 201 || (endpoint.verb === 'POST' && !state.receivedAt);
    this.emit(isDeletion ? 'destroyed' : isNew ? 'created' : 'updated', record);
  }
}
