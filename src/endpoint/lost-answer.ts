import { uuid } from '../client/environment.js';
import type { Reply } from '../client/response/reply.js';
import type { Settings } from '../client/settings.js';
import { changedAttributes, isPersisted } from '../model/changes.js';
import { encodeRecord } from '../model/convert/encode.js';
import type { Attribute } from '../model/plan.js';
import { stateOf, tick, type Tracked } from '../model/record-state.js';
import { isSame } from '../model/snapshot.js';
import type { Invocation } from './invocation.js';
import type { Message } from './message.js';
import { isCreating } from './payload.js';

// A write that ends in a timeout, a broken connection, an abort or a 5xx may have been carried out all the same.

export interface Doubt {
  /** The attributes that a successful answer vouches for. */
  readonly vouched: readonly Attribute[];
  /** Notes that the write succeeded, before its answer is merged. */
  succeeded?(): void;
  /** Notes that the write failed, with the last reply if there was one. */
  failed(reply: Reply | undefined, error?: unknown): void;
}

const isClearRefusal = (reply: Reply | undefined): boolean =>
  reply !== undefined && reply.status >= 300 && reply.status < 500 && reply.attempt === 1;

/** These count as changes even where they equal the baseline, as the server may hold other values. */
function distrust(record: Tracked, attributes: readonly Attribute[]): void {
  for (const { name } of attributes) (stateOf(record).given ??= new Set()).add(name);
}

/** A record keeps its idempotency key until it learns whether it was created, so that it isn't created twice. */
function doubtOfCreation({ plan }: Invocation, record: Tracked, { spec, sent }: Message): Doubt {
  const state = stateOf(record);
  const values = plan.writable.map((each) => sent.includes(each) && encodeRecord(record, plan, [each]));
  const earlier = state.creation;
  const key = (spec.ownKey = earlier?.key ?? uuid());
  const isSteady = (index: number): boolean => !earlier || isSame(values[index], earlier.values[index]);
  // The server may repeat its answer to an earlier payload, which must not undo the edits made since.
  const varied = plan.writable.filter((_, index) => !isSteady(index));
  return {
    vouched: sent.filter((attribute) => !varied.includes(attribute)),
    succeeded: () => distrust(record, varied),
    failed(reply) {
      // A refusal shows that nothing was created, unless it may be about the key coming with another payload.
      const wasJudged = Object.keys(state.errors).some((name) => name !== 'base' || varied.length === 0);
      const isSettled = isPersisted(record) || wasJudged || (!earlier && isClearRefusal(reply));
      const steady = values.map((value, index) => (isSteady(index) ? value : undefined));
      state.creation = isSettled ? undefined : { key, values: steady };
    },
  };
}

/** Prepares a call for the loss of its answer. */
export function doubtOf(
  invocation: Invocation,
  record: Tracked,
  message: Message,
  settings: Settings,
): Doubt {
  const { endpoint, options } = invocation;
  const { sent } = message;
  const isNew = isCreating(invocation, record);
  const makesKey = (options.idempotencyKey ?? Boolean(settings.given.idempotencyKey)) === true;
  if (isNew && makesKey && (endpoint.name === 'create' || endpoint.name === 'save')) {
    return doubtOfCreation(invocation, record, message);
  }
  const edited =
    isNew || sent.length === 0 ? [] : changedAttributes(record).filter((each) => sent.includes(each));
  return {
    vouched: sent,
    failed(reply, error) {
      if (isClearRefusal(reply)) return;
      distrust(record, edited);
      if (isNew && error && endpoint.verb === 'POST') stateOf(record).lostCreation = { error, at: tick() };
    },
  };
}
