import { DecodeError } from '../../common/errors.js';
import { compareId } from '../identity.js';
import { flattened } from '../nested-keys.js';
import { batch, noteLoaded } from '../notifications.js';
import { planFor } from '../plan.js';
import { stateOf, tracked } from '../record-state.js';
import { scopeForGiven } from '../scope.js';
import { givenWire, holdsId, holdsNoAttribute } from '../wire-shape.js';
import { prepareMerge, type IdentityMap } from './merge.js';

/** Takes fresh data in the API's shape, as from a webhook or a bulk call. Edits are kept. Returns the record. */
export function mergeWire<Type extends { readonly isDirty: boolean }>(record: Type, json: unknown): Type {
  const target = tracked(record);
  const [plan, state] = [planFor(target), stateOf(target)];
  const { name } = plan.type;
  const wire = givenWire(plan, json, 'mergeWire');
  if (Object.keys(wire).length > 0 && holdsNoAttribute(plan, wire)) {
    throw new DecodeError(
      `mergeWire was given none of ${name}'s attributes. It takes their names as the API spells them.`,
    );
  }
  if (compareId(target, flattened(plan, wire)) === 'other') {
    throw new DecodeError(`mergeWire was given the data of another ${name}: its id is not the record's.`);
  }
  const params = Object.fromEntries(
    plan.attributes.flatMap((each) => (each.role === 'param' ? [[each.name, target[each.name]]] : [])),
  );
  // Only a store sets this field, to itself.
  const identities = state.isCopy ? undefined : (state.store as IdentityMap | undefined);
  batch(() => {
    prepareMerge(target, wire, scopeForGiven(plan, state.binding, params), identities)();
    if (holdsId(plan, wire)) state.isOnServer = true;
    noteLoaded(target);
  });
  return record;
}
