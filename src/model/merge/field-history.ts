import { ownProperty, type PlainObject } from '../../common/plain-object.js';
import { exactly, mergeFields, setSpelling, spellingOf } from '../../common/spelling.js';
import { isBelowNull } from '../nested-keys.js';
import { planFor } from '../plan.js';
import { stateOf, type Tracked } from '../record-state.js';

/** The fields that a response or a push has for one record. */
export interface Arrival {
  readonly wire: PlainObject;
  /** Equal for equal reads. A write's answer and pushed data have none. */
  readonly request: string | undefined;
  readonly sentAt: number;
}

/** A record that is reloaded with ever new parameters remembers the fields of only so many requests. */
const mostRequests = 16;

const keysIn = (wire: PlainObject = {}): string[] =>
  Object.keys(wire).filter((key) => wire[key] !== undefined);

/** Until its first merge, a record's fields are those of the request that loaded it. */
function fieldsByRequest(record: Tracked): Map<string, Set<string>> {
  const state = stateOf(record);
  return (state.fieldsByRequest ??= new Map(
    state.source ? [[state.source, new Set(keysIn(state.wire))]] : [],
  ));
}

/** The fields that the server has dropped: an earlier answer to the same request held them, and this one doesn't. */
export function droppedKeys(record: Tracked, { wire, request }: Arrival, isWhole = false): string[] {
  const { nested, ids } = planFor(record);
  const earlier = isWhole
    ? keysIn(stateOf(record).wire)
    : request
      ? fieldsByRequest(record).get(request)
      : [];
  const emptied = nested.filter((attribute) => isBelowNull(wire, attribute)).map(({ readKey }) => readKey);
  // No response takes an id away.
  return [...(earlier ?? []), ...emptied].filter(
    (key) => ownProperty(wire, key) === undefined && !ids.some(({ readKey }) => readKey === key),
  );
}

/** Gives a test of whether the record has a newer value for a field than an arrival has. */
export function hasNewer(record: Tracked, { request, sentAt }: Arrival): (key: string) => boolean {
  const { wire, written, receivedAt, loadedAt, savedAt = 0, writtenAt = 0 } = stateOf(record);
  // A read that overlaps a write may have been answered before it.
  const isBeforeWrite = sentAt < (request ? writtenAt : savedAt);
  const isWritten = (key: string): boolean =>
    planFor(record).writable.some(({ name, readKey }) => readKey === key && written?.has(name));
  return (key) => {
    const isKnown = ownProperty(wire, key) !== undefined;
    return (
      sentAt < (receivedAt?.get(key) ?? (isKnown ? loadedAt : 0)) ||
      (isBeforeWrite && (isKnown || isWritten(key)))
    );
  };
}

/** A copy with only some of the fields, and their digits. */
export function pickFields(wire: PlainObject, isPicked: (key: string) => boolean): PlainObject {
  const pick = (fields: PlainObject): PlainObject =>
    Object.fromEntries(Object.entries(fields).filter(([key, value]) => value !== undefined && isPicked(key)));
  return setSpelling(pick(wire), spellingOf(wire) && pick(exactly(wire)));
}

/** Notes the fields that were taken from an arrival, and those that it dropped. */
export function noteFields(
  record: Tracked,
  arrival: Arrival,
  taken: PlainObject,
  dropped: readonly string[],
): void {
  const { request, sentAt } = arrival;
  const state = stateOf(record);
  const known = fieldsByRequest(record);
  if (request) known.set(request, new Set([...(known.get(request) ?? []), ...keysIn(arrival.wire)]));
  for (const oldest of known.keys()) if (known.size > mostRequests) known.delete(oldest);
  const before = state.wire ?? {};
  // Remember how a cleared field was spelt, so that a later date is again sent without a time.
  const cleared = pickFields(
    before,
    (key) => before[key] !== null && (ownProperty(taken, key) === null || dropped.includes(key)),
  );
  if (Object.keys(cleared).length > 0) state.formerWire = mergeFields(state.formerWire, cleared);
  state.wire = mergeFields(
    dropped.length > 0 ? pickFields(before, (key) => !dropped.includes(key)) : before,
    taken,
  );
  for (const key of [...Object.keys(taken), ...dropped]) (state.receivedAt ??= new Map()).set(key, sentAt);
}
