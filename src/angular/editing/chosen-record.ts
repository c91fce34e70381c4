import {
  isList,
  isPlainObject,
  mapValues,
  ownProperty,
  type PlainObject,
} from '../../common/plain-object.js';
import { keyFrom } from '../../model/identity.js';
import { planFor } from '../../model/plan.js';
import type { Tracked } from '../../model/record-state.js';
import { isBlankField, isSameFormValue } from './origin.js';

// An id that the server gives can't be edited. In a form it says which record is meant, as a select's value does.

const idNamesOf = (record: Tracked): string[] =>
  planFor(record).ids.flatMap(({ name, role }) => (role === 'read' ? name : []));

const keyIn = (fields: PlainObject, record: Tracked): string | undefined =>
  keyFrom(idNamesOf(record).map((name) => fields[name]));

/** The record among `peers` whose id the fields have. */
export function recordNamedBy(fields: PlainObject, peers: readonly Tracked[]): Tracked | undefined {
  return peers.find((peer) => (keyIn(fields, peer) ?? false) === keyIn(peer, peer));
}

/** Whether fields that showed a record now have another id than it, or have lost theirs. */
export function namesAnother(fields: PlainObject, record: Tracked): boolean {
  return idNamesOf(record).some(
    (name) => Object.hasOwn(fields, name) && keyFrom([fields[name]]) !== keyFrom([record[name]]),
  );
}

function withoutOrigins(value: unknown): unknown {
  if (isList(value)) return value.map(withoutOrigins);
  return isPlainObject(value) ? mapValues(value, withoutOrigins) : value;
}

/** A literal for the record that is chosen in place of `former`, without the values that are left over from that. */
export function literalFor(fields: PlainObject, shown: unknown, former: Tracked): PlainObject {
  const isItsOwn = ([name, value]: [string, unknown]): boolean =>
    !isBlankField(value) &&
    (idNamesOf(former).includes(name) || !isSameFormValue(value, ownProperty(shown, name)));
  return mapValues(Object.fromEntries(Object.entries(fields).filter(isItsOwn)), withoutOrigins);
}
