import { isList, ownProperty, type PlainObject } from '../../common/plain-object.js';
import { mergeFields } from '../../common/spelling.js';
import { isEdited, knownValue, remember, setAttribute } from '../baseline.js';
import { changedAttributes, serialsIn } from '../changes.js';
import { blankInstance } from '../construction.js';
import { readAttributes } from '../convert/decode.js';
import { isBlank, keyOf } from '../identity.js';
import { flattened } from '../nested-keys.js';
import { batch, noteLoaded, notify } from '../notifications.js';
import { planFor, type Attribute } from '../plan.js';
import { serialOf, stateOf, type Tracked } from '../record-state.js';
import type { Scope } from '../scope.js';
import { embeddedIn, isSame, recordsIn, replaceRecords, takeSpelling } from '../snapshot.js';
import { droppedKeys, hasNewer, noteFields, pickFields, type Arrival } from './field-history.js';
import { matchRecords, type Matches } from './match-records.js';

/** Keeps one object for each record, as `kyrie/store` does. */
export interface IdentityMap {
  /** Adds the records that it holds to `matches`, and takes in the others. */
  match(fresh: readonly Tracked[], matches: Matches, merge: Merge): void;
}

/** The records on the way to the one being merged. */
export interface Owners {
  readonly record: Tracked;
  readonly outer: Owners | undefined;
}

/** Brings the records that the user holds up to date with one response. Edited attributes keep their values. */
export class Merge {
  /** Records are merged one after another, since a chain of them may be deeper than the stack. */
  private readonly queue: (() => void)[] = [];
  /** For each fresh record that has been met, the one that takes its place. */
  private readonly replacements: Matches = new Map();
  private owners: Owners | undefined;
  /** Only these can be owners, which spares walking a long chain of them for every record. */
  private readonly enqueued = new Set<number>();

  constructor(private readonly identities: IdentityMap | undefined) {}

  /** Runs `start`, and then the work that it leads to. */
  run<Result>(start: () => Result): Result {
    return batch(() => {
      const result = start();
      for (const work of this.queue) work();
      return result;
    });
  }

  /** Puts off work on a record until that on its owner is done. */
  enqueue(record: Tracked, work: () => void): void {
    const owners = { record, outer: this.owners };
    this.enqueued.add(serialOf(record));
    this.queue.push(() => {
      this.owners = owners;
      work();
    });
  }

  /** Has a held record take the place of a fresh one that has nothing new. */
  skip(fresh: Tracked, held: Tracked): void {
    this.replacements.set(fresh, held);
    noteLoaded(held, fresh);
  }

  /** `fresh`, with each record in it replaced by the one that the user already holds. `former` is what the server sent before. */
  keepRecords(held: unknown, fresh: unknown, former?: unknown): unknown {
    const arrived = recordsIn(fresh);
    if (arrived.length === 0) return fresh;
    const matches = matchRecords(recordsIn(held), arrived, isList(fresh), former);
    this.identities?.match(arrived, matches, this);
    for (const [record, target] of matches) {
      // A record that holds its owner has less of it than the owner's own data.
      const isMerged = this.replacements.get(record) === target || serialOf(record) === serialOf(target);
      if (!isMerged && !this.isOwner(target)) this.enqueue(target, () => this.mergeRecord(target, record));
      this.replacements.set(record, target);
    }
    return this.replacements.size === 0
      ? fresh
      : replaceRecords(fresh, (record) => this.replacements.get(record) ?? record);
  }

  private isOwner(record: Tracked): boolean {
    if (!this.enqueued.has(serialOf(record))) return false;
    for (let link = this.owners; link; link = link.outer)
      if (serialOf(link.record) === serialOf(record)) return true;
    return false;
  }

  mergeRecord(held: Tracked, fresh: Tracked): void {
    const state = stateOf(held);
    const { wire = {}, source, loadedAt, binding } = stateOf(fresh);
    const arrival = { wire, request: source, sentAt: loadedAt };
    const values = planFor(fresh).attributes.map(({ name, role, readKey, writeOnly }) =>
      role === 'param' || (ownProperty(wire, readKey) !== undefined && !writeOnly) ? fresh[name] : undefined,
    );
    // A record that nothing identifies is only a value, which a response replaces whole.
    this.mergeFields(held, values, arrival, droppedKeys(held, arrival, keyOf(fresh) === undefined));
    state.isOnServer = true;
    state.binding ??= binding;
    noteLoaded(held, fresh);
  }

  /** Puts values in a record by attribute index, and clears the fields that were dropped. */
  mergeFields(record: Tracked, values: unknown[], arrival: Arrival, droppedKeys: string[]): void {
    const plan = planFor(record);
    const isOutdated = hasNewer(record, arrival);
    const dropped = droppedKeys.filter((key) => !isOutdated(key));
    const defaults = dropped.length > 0 ? blankInstance(plan) : undefined;
    for (const attribute of plan.attributes) {
      const { name, role, readKey, index } = attribute;
      const value = values[index];
      if (role === 'param') {
        if (record[name] === undefined && value !== undefined) record[name] = value;
      } else if (dropped.includes(readKey) && !attribute.writeOnly) {
        this.mergeValue(record, attribute, defaults?.[name]);
        stateOf(record).written?.delete(name);
      } else if (
        value !== undefined &&
        !isOutdated(readKey) &&
        !(isBlank(value) && plan.ids.includes(attribute))
      ) {
        this.mergeValue(record, attribute, value);
      }
    }
    noteFields(
      record,
      arrival,
      pickFields(arrival.wire, (key) => !isOutdated(key)),
      dropped,
    );
    notify(record);
  }

  private mergeValue(record: Tracked, attribute: Attribute, fresh: unknown): void {
    const { name, role, index } = attribute;
    const state = stateOf(record);
    const current = record[name];
    const isWritable = role === 'write';
    const wasEdited = isWritable && (isEdited(record, attribute) || (state.sending?.includes(name) ?? false));
    const value = this.keepRecords(
      wasEdited ? knownValue(record, attribute) : current,
      fresh,
      ownProperty(state.wire, attribute.readKey),
    );
    // An equal value stays in place, so that a reference that the user holds to it stays live.
    const isEqual = isSame(current, value) && (!this.identities || serialsIn(current) === serialsIn(value));
    if (isEqual) takeSpelling(current, value);
    else if (!wasEdited && !(isWritable && dropsAnEdit(current, value))) setAttribute(record, name, value);
    if (!isWritable) return;
    state.baseline[index] = remember(attribute, value);
    state.mustSend?.delete(name);
    state.uncertain?.delete(name);
  }
}

/** Whether replacing `current` would drop a record that has edits of its own. */
function dropsAnEdit(current: unknown, value: unknown): boolean {
  const staying = new Set(recordsIn(value).map(serialOf));
  return embeddedIn(current).some(
    (child) => !staying.has(serialOf(child)) && changedAttributes(child).length > 0,
  );
}

/** A transform runs on absent fields too, and may read the others, of which a response may hold only some. */
function readThroughTransforms(
  record: Tracked,
  wire: PlainObject,
  dropped: string[],
  scope: Scope,
): unknown[] {
  const plan = planFor(record);
  const whole = mergeFields(
    pickFields(stateOf(record).wire ?? {}, (key) => !dropped.includes(key)),
    wire,
  );
  const unwanted = plan.attributes.filter(({ role, readKey }) => {
    const isComputed = role !== 'write' && ownProperty(whole, readKey) === undefined;
    return !isComputed && ownProperty(wire, readKey) === undefined;
  });
  return readAttributes(
    plan,
    whole,
    scope,
    unwanted.map(({ name }) => name),
  );
}

/**
 * Reads the fields of a response, and returns the step that puts them in the record. Reading may fail and the
 * step can't, so a record is never half updated. The step may be told that the data is newer than its request.
 */
export function prepareMerge(
  record: Tracked,
  data: PlainObject,
  scope: Scope,
  identities?: IdentityMap,
): (sentAt?: number) => void {
  const plan = planFor(record);
  const wire = flattened(plan, data);
  const { request } = scope;
  const dropped = droppedKeys(record, { wire, request, sentAt: scope.sentAt });
  scope.shared?.add(data, record);
  const values = plan.transformer
    ? readThroughTransforms(record, wire, dropped, scope)
    : readAttributes(plan, wire, scope);
  return (sentAt = scope.sentAt) => {
    const merge = new Merge(identities);
    merge.run(() =>
      merge.enqueue(record, () => merge.mergeFields(record, values, { wire, request, sentAt }, dropped)),
    );
  };
}
