import { tick } from '../common/clock.js';
import { isList, isObject } from '../common/plain-object.js';
import { isEdited, knownValue, matches, remember, setAttribute } from './baseline.js';
import { revert, slotsOf, type Slot } from './changes.js';
import { planOfValue } from './convert/declared-type.js';
import { encodeRecord } from './convert/encode.js';
import { notify } from './notifications.js';
import { planFor, type Attribute, type Conversion } from './plan.js';
import { isRecord, serialOf, stateOf, type Tracked } from './record-state.js';
import { isSame, embeddedIn } from './snapshot.js';

interface Entry {
  readonly record: Tracked;
  readonly attribute: Attribute;
  /** A copy of the value at the checkpoint. */
  readonly value: unknown;
  /** The baseline at the checkpoint. */
  readonly before: unknown;
}

/** Removes the write-only fields of the nested classes in a value. */
function clearWriteOnly(value: unknown, conversion: Conversion): void {
  if (conversion.encode || isRecord(value)) return;
  if (isList(value)) for (const item of value) clearWriteOnly(item, conversion);
  if (!isObject(value)) return;
  for (const attribute of planOfValue(conversion, value)?.writable ?? []) {
    if (attribute.writeOnly) Reflect.deleteProperty(value, attribute.name);
    else clearWriteOnly(value[attribute.name], attribute);
  }
}

/** The values of some attributes at the moment that a call starts. Edits made later are told apart by it. */
export class Checkpoint {
  readonly at = tick();
  private readonly entries: Entry[];

  private constructor(slots: Iterable<Slot>) {
    this.entries = Array.from(slots, ([record, attribute]) => ({
      record,
      attribute,
      value: remember(attribute, record[attribute.name]),
      before: stateOf(record).baseline[attribute.index],
    }));
  }

  /** Everything that a reload may discard. */
  static ofAll(record: Tracked): Checkpoint {
    return new Checkpoint(slotsOf(record));
  }

  /** These attributes, and what sending them sends of embedded records, which `encode` may cut down to an id. */
  static ofSent(record: Tracked, attributes: readonly Attribute[]): Checkpoint {
    const slots = attributes.map((attribute): Slot => [record, attribute]);
    const holders = attributes.filter(({ name }) => embeddedIn(record[name]).length > 0);
    if (holders.length > 0) encodeRecord(record, planFor(record), holders, { embedded: slots });
    return new Checkpoint(slots);
  }

  /** The records that have attributes in it. */
  get records(): Set<Tracked> {
    return new Set(this.entries.map(({ record }) => record));
  }

  /** Keeps data that arrives during a write from replacing the edits that it carries. Returns those. */
  startSending(): Slot[] {
    const edits = this.entries
      .map(({ record, attribute }): Slot => [record, attribute])
      .filter((slot) => isEdited(...slot));
    for (const [record, { name }] of edits)
      stateOf(record).sending = [...(stateOf(record).sending ?? []), name];
    return edits;
  }

  endSending(): void {
    for (const record of this.records) if (stateOf(record).sending) stateOf(record).sending = undefined;
  }

  private isUntouched({ record, attribute, value }: Entry): boolean {
    const isAssignedSince = (stateOf(record).assignedAt?.get(attribute.name) ?? 0) > this.at;
    return !isAssignedSince && matches(attribute, value, record[attribute.name]);
  }

  /** Whether another response or a push has brought the attribute since. */
  private wasReceivedSince({ record, attribute }: Entry): boolean {
    return (stateOf(record).receivedAt?.get(attribute.readKey) ?? 0) > this.at;
  }

  /** Whether data that came while the write was in flight still had an old value, and so is older than the write. */
  isNewerThanReceived(): boolean {
    return this.entries.some((entry) => {
      const { record, attribute, value, before } = entry;
      return (
        this.wasReceivedSince(entry) &&
        !isSame(before, value) &&
        isSame(before, stateOf(record).baseline[attribute.index])
      );
    });
  }

  /** The server has taken these values, so they are what later edits are compared with. */
  confirm(): void {
    const isNewest = this.isNewerThanReceived();
    for (const entry of this.entries) {
      const { record, attribute, value } = entry;
      const { name, index } = attribute;
      const state = stateOf(record);
      // An embedded record has since saved something newer.
      if ((state.savedAt ?? 0) > this.at) continue;
      const isAsSent = matches(attribute, value, record[name]);
      const wasReceived = this.wasReceivedSince(entry);
      // Unless the user has changed it again, the attribute shows whichever value is the newer.
      const isReplaced = attribute.writeOnly
        ? this.isUntouched(entry)
        : wasReceived && (isNewest ? isSame(entry.before, value) && !isEdited(record, attribute) : isAsSent);
      for (const sent of isAsSent ? [value, record[name]] : []) clearWriteOnly(sent, attribute);
      if (isNewest || !wasReceived) state.baseline[index] = attribute.writeOnly ? undefined : value;
      if (isReplaced) setAttribute(record, name, knownValue(record, attribute));
      state.mustSend?.delete(name);
      state.uncertain?.delete(name);
      if (value !== undefined) (state.written ??= new Set()).add(name);
      notify(record);
    }
  }

  /** Drops the edits that were made before this checkpoint, and keeps those made since. */
  discard(): void {
    const seen = new Set(Array.from(this.records, serialOf));
    for (const entry of this.entries) {
      if (!this.isUntouched(entry)) continue;
      const { record, attribute } = entry;
      revert([record, attribute]);
      // That may have put back records that had been taken out.
      for (const child of embeddedIn(record[attribute.name])) {
        for (const inner of slotsOf(child, undefined, seen)) revert(inner);
      }
    }
  }
}
