import type { Client } from '../client/create-client.js';
import { tick } from '../common/clock.js';
import { own, type PlainObject } from '../common/plain-object.js';
import { mergeFields } from '../common/spelling.js';
import { destroys } from '../endpoint/endpoint.js';
import type { Invocation } from '../endpoint/invocation.js';
import type { RecordStore, StoreEvent } from '../endpoint/record-store.js';
import { remember } from '../model/baseline.js';
import { rollBack } from '../model/changes.js';
import { copyOf } from '../model/copy-of.js';
import { identifyingNames, identityKey, isBlank, keyFrom, keyOf } from '../model/identity.js';
import { compare, fingerprintOf, groupBy, type Matches } from '../model/merge/match-records.js';
import { Merge } from '../model/merge/merge.js';
import { flattened } from '../model/nested-keys.js';
import { notify } from '../model/notifications.js';
import { planFor, type Attribute, type Plan } from '../model/plan.js';
import { isRecord, serialOf, stateOf, type Tracked } from '../model/record-state.js';
import { recordsIn } from '../model/snapshot.js';
import { recordsWithin } from '../model/watch.js';
import { WeakIndex } from './weak-index.js';

/** The key of the record that some parameters name. As for `Crud`'s `find`, a single id may be called `id`. */
export function keyInParams(plan: Plan, params: PlainObject): string | undefined {
  return keyFrom(identifyingNames(plan).map((name) => params[name] ?? (plan.id && params.id)));
}

/** An id may be unique only under a parent, so records with different `@Param` values are different. */
function isUnderSameParent(record: Tracked, { attributes }: Plan, params: PlainObject): boolean {
  return attributes.every(
    ({ name, role }) =>
      role !== 'param' ||
      isBlank(record[name]) ||
      isBlank(params[name]) ||
      keyFrom([record[name]]) === keyFrom([params[name]]),
  );
}

/** The records that share an id with another in one list, yet differ from it. Their id doesn't identify them. */
function ambiguousAmong(records: readonly Tracked[]): Set<Tracked> {
  const differ = ([first, ...others]: Tracked[]): boolean =>
    others.some((other) => first && compare(fingerprintOf(first), fingerprintOf(other)).unlike > 0);
  return new Set(
    [...groupBy(records, identityKey)].flatMap(([key, group]) => (key && differ(group) ? group : [])),
  );
}

/** The records of a store, from its start or its last `clear`. */
export class HeldRecords implements RecordStore {
  private readonly byClass = new Map<Plan, WeakIndex<Tracked>>();
  /** The key that each record had as its last call started, which a write may change. */
  private readonly keysAtCall = new WeakMap<Tracked, string | undefined>();
  private isOpen = true;

  constructor(
    readonly client: Client,
    private readonly emit: (event: StoreEvent, record: object) => void,
  ) {}

  /** From now on it holds nothing and tells nobody. */
  close(): void {
    this.isOpen = false;
    this.byClass.clear();
  }

  startCall(record: Tracked): this {
    this.keysAtCall.set(record, keyOf(record));
    return this;
  }

  private candidates(plan: Plan, key: string, params: PlainObject): Tracked[] {
    const found = this.byClass.get(plan)?.get(key) ?? [];
    // A record that was renamed is still listed under its old key.
    return found.length === 0
      ? found
      : found.filter((record) => keyOf(record, plan) === key && isUnderSameParent(record, plan, params));
  }

  private find(plan: Plan, key: string | undefined, params: PlainObject): Tracked | undefined {
    const found = key === undefined ? [] : this.candidates(plan, key, params);
    return found.length === 1 ? found[0] : undefined;
  }

  findAmongSubclasses(base: Plan, key: string, params: PlainObject): Tracked | undefined {
    const subclasses = [...this.byClass.keys()].filter(({ type }) => type.prototype instanceof base.type);
    const found = base.options.subtype
      ? subclasses.flatMap((plan) => this.candidates(plan, key, params))
      : [];
    return this.find(base, key, params) ?? (found.length === 1 ? found[0] : undefined);
  }

  private hold(record: Tracked, plan: Plan, key: string | undefined): void {
    const state = stateOf(record);
    state.store = this;
    if (state.isCopy) state.isCopy = false;
    if (key === undefined) return;
    let index = this.byClass.get(plan);
    if (!index) this.byClass.set(plan, (index = new WeakIndex()));
    index.add(key, record);
  }

  /** Makes a record the one for its key, in place of any other. */
  private replaceWith(record: Tracked, key: string | undefined): void {
    const plan = planFor(record);
    if (key !== undefined)
      this.byClass.get(plan)?.filter(key, (other) => !isUnderSameParent(other, plan, record));
    this.hold(record, plan, key);
  }

  match(fresh: readonly Tracked[], matches: Matches, merge: Merge): void {
    if (!this.isOpen) return;
    const plans = fresh.map((record) => planFor(record));
    const keys = fresh.map((record, index) => keyOf(record, plans[index]));
    const ambiguous = new Set(keys).size < keys.length ? ambiguousAmong(fresh) : undefined;
    fresh.forEach((record, index) => {
      const state = stateOf(record);
      // One response may hold a record in several places.
      if (state.store && !state.isCopy) return void matches.delete(record);
      const [plan = planFor(record), key] = [plans[index], ambiguous?.has(record) ? undefined : keys[index]];
      const owned = matches.size > 0 ? matches.get(record) : undefined;
      const usable = owned && (stateOf(owned).store ?? this) === this ? owned : undefined;
      // A record that was created along with its owner is the user's own object, even if a list was quicker.
      const held = usable && keyOf(usable) === undefined ? undefined : this.find(plan, key, record);
      if (held) {
        matches.set(record, held);
        const known = stateOf(held);
        if (known.isDestroyed && state.source && state.loadedAt > (known.writtenAt ?? 0))
          known.isDestroyed = false;
      } else if (usable) this.replaceWith(usable, key);
      else {
        if (owned) matches.delete(record);
        this.hold(record, plan, key);
        for (const attribute of plan.attributes) this.matchInside(record, attribute, plan, merge);
      }
    });
  }

  /** Has the records in an attribute of a newly held one replaced by those that are held. */
  private matchInside(record: Tracked, attribute: Attribute, plan: Plan, merge: Merge): void {
    const { name, index, role, type, decode } = attribute;
    if (
      !(type ?? decode ?? plan.transformer) ||
      record[name] instanceof Date ||
      recordsIn(record[name]).length === 0
    )
      return;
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
    const plan = planFor(record);
    const sent = Object.fromEntries(Array.from(values, ([{ readKey }, wire]) => [readKey, wire]));
    const subject = this.reconcile(
      record,
      mergeFields(sent, answer ? flattened(plan, answer) : {}),
      event === 'created',
    );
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
    const plan = planFor(record);
    const held =
      this.find(plan, keyOf(record), record) ?? this.find(plan, this.keysAtCall.get(record), record);
    const isOther = held && serialOf(held) !== serialOf(record);
    if (isOther && fields) this.mergeFrom(held, record, fields);
    const subject = held && !isCreated ? held : record;
    if (!stateOf(subject).isCopy || isCreated) this.replaceWith(subject, keyOf(subject));
    return subject;
  }

  private mergeFrom(held: Tracked, source: Tracked, wire: PlainObject): void {
    const saved = copyOf(source);
    rollBack(saved);
    for (const state of recordsWithin(saved).map(stateOf)) {
      state.loadedAt = Math.max(state.loadedAt, state.writtenAt ?? 0, ...(state.receivedAt?.values() ?? []));
      state.source = undefined;
    }
    const values = planFor(held).attributes.map(({ name, readKey }) =>
      own(wire, readKey) === undefined ? undefined : saved[name],
    );
    const removed = Object.keys(wire).filter((key) => wire[key] === undefined);
    const merge = new Merge(this);
    merge.run(() =>
      merge.enqueue(held, () =>
        merge.mergeFields(held, values, { wire, request: undefined, sentAt: tick() }, removed),
      ),
    );
  }

  wroteCollection(
    { endpoint, plan }: Invocation,
    params: PlainObject,
    result: unknown,
    status: number,
  ): void {
    const key = keyInParams(plan, params);
    const isDeletion = destroys(endpoint, plan);
    const record = isRecord(result)
      ? result
      : isDeletion && key && this.findAmongSubclasses(plan, key, params);
    if (!record || !this.isOpen) return;
    const state = stateOf(record);
    state.writtenAt = tick();
    if (isDeletion) state.isDestroyed = true;
    notify(record);
    const isNew = status === 201 || (endpoint.verb === 'POST' && !state.receivedAt);
    this.emit(isDeletion ? 'destroyed' : isNew ? 'created' : 'updated', record);
  }
}
