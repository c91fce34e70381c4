import { uuid } from '../../client/environment.js';
import type { Reply } from '../../client/response/reply.js';
import { tick } from '../../common/clock.js';
import { isPersisted, type Slot } from '../../model/changes.js';
import { encodeRecord } from '../../model/convert/encode.js';
import type { Attribute } from '../../model/plan.js';
import { stateOf, type Tracked } from '../../model/record-state.js';
import { isSame } from '../../model/snapshot.js';
import { destroys } from '../endpoint.js';
import type { Invocation } from '../invocation.js';
import type { Message } from '../message.js';
import { isCreating } from '../payload.js';

// A write that ends in a timeout, a broken connection, an abort or a 5xx may have been carried out all the same.

/** What a write does about the loss of its answer. */
export interface Recovery {
  /** The attributes that a successful answer confirms. */
  readonly confirmedAttributes: readonly Attribute[];
  /** Notes that the write succeeded, before its answer is merged. */
  succeeded?(): void;
  /** Notes that the write failed. `edits` are those that it carried, also of embedded records. */
  failed(
    failure: { reply: Reply | undefined; isRefused: boolean; error?: unknown },
    edits: readonly Slot[],
  ): void;
}

/** A failure after a redirect may be that of the page which a successful write led to. */
const isClearRefusal = (reply: Reply | undefined, isRefused: boolean, method: string): boolean =>
  reply?.method === method &&
  !reply.followsLostAttempt &&
  (isRefused || (reply.status >= 300 && reply.status < 500));

/** It counts as a change even where it equals the baseline, and a patch allows for the value that the server may hold. */
function markAsUnconfirmed([record, { name }]: Slot, wire: unknown): void {
  const state = stateOf(record);
  const uncertain = (state.uncertain ??= new Map<string, unknown[]>());
  uncertain.set(name, [wire, ...(uncertain.get(name) ?? []).filter((other) => !isSame(other, wire))]);
  (state.mustSend ??= new Set()).add(name);
  state.writtenAt = tick();
}

/** A record keeps its idempotency key until it learns whether it was created, so that it isn't created twice. */
function recoveryOfCreation(
  { plan, endpoint }: Invocation,
  record: Tracked,
  { spec, sent }: Message,
): Recovery {
  const state = stateOf(record);
  const values = plan.writable.map((each) => sent.includes(each) && encodeRecord(record, plan, [each]));
  const earlier = state.creation?.endpoint === endpoint.name ? state.creation : undefined;
  const key = (spec.ownKey = earlier?.key ?? uuid());
  const isSteady = (index: number): boolean => !earlier || isSame(values[index], earlier.values[index]);
  // The server may repeat its answer to an earlier payload, which must not undo the edits made since.
  const varied = plan.writable.filter((_, index) => !isSteady(index));
  return {
    confirmedAttributes: sent.filter((attribute) => !varied.includes(attribute)),
    succeeded() {
      for (const { name } of varied) (state.mustSend ??= new Set()).add(name);
    },
    failed({ reply, isRefused }) {
      // A refusal shows that nothing was created, unless it may be about the key coming with another payload.
      const wasJudged =
        isRefused && Object.keys(state.errors ?? {}).some((name) => name !== 'base' || varied.length === 0);
      const isSettled =
        isPersisted(record) || wasJudged || (!earlier && isClearRefusal(reply, isRefused, spec.method));
      const steady = values.map((value, index) => (isSteady(index) ? value : undefined));
      state.creation = isSettled ? undefined : { endpoint: endpoint.name, key, values: steady };
    },
  };
}

/** Prepares a call for the loss of its answer. */
export function recoveryOf(invocation: Invocation, record: Tracked, message: Message): Recovery {
  const { endpoint, plan, options } = invocation;
  const { spec, sent, values, edited, settings } = message;
  const state = stateOf(record);
  const isNew = isCreating(invocation, record);
  const makesKey = (options.idempotencyKey ?? Boolean(settings.given.idempotencyKey)) === true;
  // Another action of a new record, such as a preview, must not use up the creation's key.
  const mayCreate =
    endpoint.name === 'create' ||
    endpoint.name === 'save' ||
    (endpoint.verb === 'POST' &&
      sent.length > 0 &&
      (state.creation?.endpoint ?? endpoint.name) === endpoint.name);
  if (isNew && makesKey && mayCreate) return recoveryOfCreation(invocation, record, message);
  return {
    confirmedAttributes: sent,
    failed({ reply, isRefused, error }, edits) {
      if (endpoint.verb === 'GET' || isClearRefusal(reply, isRefused, spec.method)) return;
      for (const attribute of isNew ? [] : edited)
        markAsUnconfirmed([record, attribute], values.get(attribute));
      for (const slot of edits)
        if (slot[0] !== record && isPersisted(slot[0])) markAsUnconfirmed(slot, undefined);
      if (isNew && error && endpoint.verb === 'POST') state.lostCreation = { error, at: tick() };
      if (destroys(endpoint, plan)) state.mayBeDestroyed = true;
    },
  };
}

/** Whether a deletion finds nothing because an earlier try, whose answer was lost, has done its work. */
export function isAlreadyDeleted({ endpoint, record, plan }: Invocation, reply: Reply): boolean {
  const wasTried =
    reply.followsLostAttempt || (record && stateOf(record).mayBeDestroyed && destroys(endpoint, plan));
  return endpoint.verb === 'DELETE' && (reply.status === 404 || reply.status === 410) && !!wasTried;
}
