import { tick } from '../common/clock.js';
import { ownProperty, type PlainObject } from '../common/plain-object.js';
import { rollBack } from '../model/changes.js';
import { copyOf } from '../model/copy-of.js';
import { Merge, type IdentityMap } from '../model/merge/merge.js';
import { planFor } from '../model/plan.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { recordsWithin } from '../model/watch.js';

/** Gives a held record what a draft of it has just saved. `wire` has the fields that were sent or answered. */
export function mergeDraft(held: Tracked, draft: Tracked, wire: PlainObject, identities: IdentityMap): void {
  const saved = copyOf(draft);
  rollBack(saved);
  for (const state of recordsWithin(saved).map(stateOf)) {
    if (!state.isCopy) continue;
    state.loadedAt = Math.max(state.loadedAt, state.writtenAt ?? 0, ...(state.receivedAt?.values() ?? []));
    state.source = undefined;
  }
  const values = planFor(held).attributes.map(({ name, readKey }) =>
    ownProperty(wire, readKey) === undefined ? undefined : saved[name],
  );
  const removed = Object.keys(wire).filter((key) => wire[key] === undefined);
  const merge = new Merge(identities);
  merge.run(() =>
    merge.enqueue(held, () =>
      merge.mergeFields(held, values, { wire, request: undefined, sentAt: tick() }, removed),
    ),
  );
}
