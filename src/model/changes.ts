import { isConfirmed, isEdited, knownValue, matches, remember, setAttribute } from './baseline.js';
import { planFor, type Attribute } from './plan.js';
import { noErrors, notify, stateOf, type Tracked } from './record-state.js';
import { idOf, recordsIn } from './snapshot.js';

type Slot = readonly [record: Tracked, attribute: Attribute];

/** These attributes of a record, and the writable ones of every record embedded in them. */
function* slotsOf(
  record: Tracked,
  attributes = planFor(record).writable,
  seen = new Set<number>(),
): Generator<Slot> {
  if (seen.has(stateOf(record).serial)) return;
  seen.add(stateOf(record).serial);
  for (const attribute of attributes) {
    yield [record, attribute];
    for (const child of recordsIn(record[attribute.name])) yield* slotsOf(child, undefined, seen);
  }
}

export function changedAttributes(record: Tracked): Attribute[] {
  return planFor(record).writable.filter((attribute) => {
    for (const slot of slotsOf(record, [attribute])) if (isEdited(...slot)) return true;
    return false;
  });
}

export function isPersisted(record: Tracked): boolean {
  const { isOnServer, isDestroyed } = stateOf(record);
  const { id } = planFor(record);
  return !isDestroyed && (isOnServer || (id?.role !== 'write' && idOf(record) !== undefined));
}

/** Sets an attribute as the user's own choice. */
export function give(record: Tracked, attribute: Attribute, value: unknown): void {
  record[attribute.name] = value;
  const state = stateOf(record);
  if (attribute.role === 'write' && !isConfirmed(record, attribute)) {
    (state.given ??= new Set()).add(attribute.name);
  }
}

function revert([record, attribute]: Slot): void {
  if (isEdited(record, attribute)) setAttribute(record, attribute.name, knownValue(record, attribute));
  stateOf(record).given?.delete(attribute.name);
}

export function rollBack(record: Tracked): void {
  const touched = new Set([record]);
  // The walk is lazy, so it goes on into the values that were put back.
  for (const slot of slotsOf(record)) {
    revert(slot);
    touched.add(slot[0]);
  }
  for (const each of touched) stateOf(each).errors = noErrors;
  touched.forEach(notify);
}

/** The values of some attributes at the moment that a call starts. Edits made later are told apart by it. */
export class Checkpoint {
  private readonly held: (readonly [Slot, unknown])[];
  private readonly persisted: ReadonlySet<Tracked>;

  constructor(record: Tracked, attributes?: readonly Attribute[]) {
    this.held = Array.from(slotsOf(record, attributes), ([owner, attribute]) => [
      [owner, attribute],
      remember(attribute, owner[attribute.name]),
    ]);
    this.persisted = new Set(
      this.held.map(([[owner]]) => owner).filter((owner) => owner !== record && isPersisted(owner)),
    );
  }

  /** The server has taken these values, so they are what later edits are compared with. */
  confirm(): void {
    for (const [[record, attribute], memory] of this.held) {
      const state = stateOf(record);
      // An embedded record that the server has goes out without these.
      if (attribute.on === 'create' && this.persisted.has(record)) continue;
      state.baseline[attribute.index] = memory;
      state.given?.delete(attribute.name);
      if (memory === undefined || isConfirmed(record, attribute)) continue;
      // How the server spells the value is still unknown.
      state.wire = { ...state.wire, [attribute.readKey]: null };
    }
  }

  /** Drops the edits that were made before this checkpoint, and keeps those made since. */
  discard(): void {
    const seen = new Set(this.held.map(([[record]]) => stateOf(record).serial));
    for (const [slot, memory] of this.held) {
      const [record, attribute] = slot;
      if (!matches(attribute, memory, record[attribute.name])) continue;
      revert(slot);
      // That may have put back records that had been taken out.
      for (const child of recordsIn(record[attribute.name])) {
        for (const inner of slotsOf(child, undefined, seen)) revert(inner);
      }
    }
  }
}
