import { matches, remember } from './baseline.js';
import { revert, slotsOf, type Slot } from './changes.js';
import { encodeRecord } from './convert/encode.js';
import { planFor, type Attribute } from './plan.js';
import { stateOf, tick, type Tracked } from './record-state.js';
import { recordsIn } from './snapshot.js';

/** The values of some attributes at the moment that a call starts. Edits made later are told apart by it. */
export class Checkpoint {
  readonly at = tick();
  private readonly held: (readonly [Slot, unknown])[];

  private constructor(slots: Iterable<Slot>) {
    this.held = Array.from(slots, (slot) => [slot, remember(slot[1], slot[0][slot[1].name])]);
  }

  /** Everything that a reload may discard. */
  static ofAll(record: Tracked): Checkpoint {
    return new Checkpoint(slotsOf(record));
  }

  /** These attributes, and what sending them sends of embedded records, which `encode` may cut down to an id. */
  static ofSent(record: Tracked, attributes: readonly Attribute[]): Checkpoint {
    const slots = attributes.map((attribute): Slot => [record, attribute]);
    const holders = attributes.filter(({ name }) => recordsIn(record[name]).length > 0);
    if (holders.length > 0) encodeRecord(record, planFor(record), holders, { parents: [], embedded: slots });
    return new Checkpoint(slots);
  }

  /** The server has taken these values, so they are what later edits are compared with. */
  confirm(): void {
    for (const [[record, { name, index }], memory] of this.held) {
      const state = stateOf(record);
      // An embedded record has since saved something newer.
      if (state.savedAt > this.at) continue;
      state.baseline[index] = memory;
      state.given?.delete(name);
      if (memory !== undefined) (state.written ??= new Set()).add(name);
    }
  }

  /** Drops the edits that were made before this checkpoint, and keeps those made since. */
  discard(): void {
    const seen = new Set(this.held.map(([[record]]) => stateOf(record).serial));
    for (const [slot, memory] of this.held) {
      const [record, attribute] = slot;
      const isAssignedSince = (stateOf(record).assignedAt?.get(attribute.name) ?? 0) > this.at;
      if (isAssignedSince || !matches(attribute, memory, record[attribute.name])) continue;
      revert(slot);
      // That may have put back records that had been taken out.
      for (const child of recordsIn(record[attribute.name])) {
        for (const inner of slotsOf(child, undefined, seen)) revert(inner);
      }
    }
  }
}
