import type { Reply } from '../client/response/reply.js';
import { send, whilePending } from '../client/send/send.js';
import type { Settings } from '../client/settings.js';
import { ParamError } from '../common/errors.js';
import { ValidationError } from '../common/http-errors.js';
import { changedAttributes, isPersisted, withNewRecords } from '../model/changes.js';
import { Checkpoint } from '../model/checkpoint.js';
import type { Attribute } from '../model/plan.js';
import { noErrors, notify, stateOf, tick, type Tracked } from '../model/record-state.js';
import { validate } from '../model/validation/validate.js';
import { applyReload, applyWrite, type Exchange } from './apply-response.js';
import { endpointsOf, optionsOf, sendsBody } from './endpoint.js';
import { addCondition } from './etag.js';
import { labelOf, passedParams, settingsFor, type Invocation } from './invocation.js';
import { doubtOf } from './lost-answer.js';
import { messageFor } from './message.js';
import { attributesToSend, isCreating, payloadOf } from './payload.js';
import { inTurn } from './record-queue.js';
import { errorsIn, explain, isRefusal, localRefusal } from './refusal.js';

/** `save` on a new record runs `create`. */
function redirected(invocation: Invocation, record: Tracked): Invocation {
  if (invocation.endpoint.name !== 'save' || isPersisted(record)) return invocation;
  if (stateOf(record).isDestroyed) {
    throw new ParamError(`${labelOf(invocation)}: the record was destroyed. Call create() to make it again.`);
  }
  return {
    ...invocation,
    endpoint: endpointsOf(invocation.plan).members.get('create') ?? invocation.endpoint,
  };
}

function hasNothingToSave(invocation: Invocation, record: Tracked): boolean {
  const { endpoint, plan, options } = invocation;
  if (endpoint.name !== 'save' || endpoint.verb !== 'PATCH' || !isPersisted(record)) return false;
  const passed = Object.entries(passedParams(invocation));
  const addsData = passed.some(([name, value]) => value !== undefined && !endpoint.names.includes(name));
  if (addsData || options.body !== undefined) return false;
  return typeof payloadOf(endpoint, plan) === 'function'
    ? !record.isDirty
    : attributesToSend(invocation, record, 'changed').length === 0;
}

function prepare(
  invocation: Invocation,
  record: Tracked,
  settings: Settings,
  earlier: Checkpoint | undefined,
): Exchange {
  const message = messageFor(invocation);
  addCondition(invocation, record, message.spec);
  const doubt = doubtOf(invocation, record, message, settings);
  const checkpoint = earlier ?? Checkpoint.ofSent(record, doubt.vouched);
  return { invocation, record, message, checkpoint, doubt, isCreating: isCreating(invocation, record) };
}

function read(exchange: Exchange, reply: Reply): boolean {
  const { invocation, record } = exchange;
  const isReload = invocation.endpoint.verb === 'GET';
  stateOf(record).response = reply.info();
  // These are the failures that `throwOn` lets through.
  stateOf(record).errors = isRefusal(invocation, reply.status) ? errorsIn(invocation, reply) : noErrors;
  if (reply.status >= 300 && !(isReload && reply.status === 304)) return false;
  (isReload ? applyReload : applyWrite)(exchange, reply);
  return true;
}

async function transmit(exchange: Exchange, throwsOnInvalid: boolean | undefined): Promise<boolean> {
  const { invocation, record, message, doubt } = exchange;
  const state = stateOf(record);
  let lastReply: Reply | undefined;
  let refusal: unknown;
  try {
    const isDone = await send(settingsFor(invocation), message.spec, {
      read: (reply) => read(exchange, (lastReply = reply)),
      refused(reply, failure) {
        lastReply = reply;
        state.response = reply.info();
        state.errors = explain(invocation, reply, failure) ?? noErrors;
        if (failure instanceof ValidationError) refusal = failure;
      },
    });
    if (!isDone) doubt.failed(lastReply);
    return isDone;
  } catch (error) {
    if (!refusal) state.errors = noErrors;
    if (!(error instanceof ParamError)) doubt.failed(lastReply, error);
    if (refusal && !throwsOnInvalid) return false;
    throw error;
  }
}

async function perform(
  given: Invocation,
  record: Tracked,
  settings: Settings,
  earlier?: Checkpoint,
): Promise<boolean> {
  const invocation = redirected(given, record);
  const { endpoint, plan, options } = invocation;
  const state = stateOf(record);
  options.signal?.throwIfAborted();
  if (hasNothingToSave(invocation, record)) {
    state.errors = noErrors;
    return true;
  }
  const throwsOnInvalid = options.throwOnInvalid ?? settings.given.throwOnInvalid;
  const validator = sendsBody(endpoint) && optionsOf(plan).validate;
  const verdict = validator && validate(validator, record);
  // The payload is taken now, from the values being validated. A fault in it counts only if they pass.
  const prepared = new Promise<Exchange>((resolve) =>
    resolve(prepare(invocation, record, settings, earlier)),
  );
  prepared.catch(() => undefined);
  const errors = verdict && (await verdict);
  if (errors) {
    state.errors = errors;
    if (throwsOnInvalid) throw localRefusal(invocation, errors);
    return false;
  }
  const exchange = await prepared.catch((error: unknown) => {
    state.errors = noErrors;
    throw error;
  });
  if (!(await transmit(exchange, throwsOnInvalid))) return false;
  // The answer may be that of an earlier try at creating the record, which leaves the later edits to be saved.
  const { message, doubt } = exchange;
  const isLeft = (each: Attribute): boolean => message.sent.includes(each) && !doubt.vouched.includes(each);
  const needsMore = endpoint !== given.endpoint && changedAttributes(record).some(isLeft);
  return needsMore ? perform(given, record, settings) : true;
}

/** Runs an `Action`: a call that updates its own record. */
export async function runAction(invocation: Invocation, record: Tracked): Promise<boolean> {
  const settings = settingsFor(invocation);
  // A reload discards the edits made before it was called, however long it waits for its turn.
  const earlier = invocation.endpoint.verb === 'GET' ? Checkpoint.ofAll(record) : undefined;
  const calledAt = tick();
  async function work(): Promise<boolean> {
    // Sending again what may have been created is for a caller who has seen that failure.
    const { lostCreation } = stateOf(record);
    const isUnaware = invocation.endpoint.name === 'save' && lostCreation && lostCreation.at > calledAt;
    if (isUnaware && !isPersisted(record)) throw lostCreation.error;
    return perform(invocation, record, settings, earlier).finally(() => notify(record));
  }
  // A write creates the new records inside this one, so their own writes take turns with it.
  const records = earlier ? [record] : withNewRecords(record);
  return whilePending(settings, () => inTurn(records, invocation.options.signal, work));
}
