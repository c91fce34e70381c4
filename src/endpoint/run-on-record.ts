import { applyHeaders } from '../client/request/headers.js';
import { whilePending } from '../client/send/send.js';
import { tick } from '../common/clock.js';
import { DefinitionError, KyrieError, messageOf, ParamError } from '../common/errors.js';
import { changedAttributes, isPersisted, withNewRecords } from '../model/changes.js';
import { Checkpoint } from '../model/checkpoint.js';
import { notify } from '../model/notifications.js';
import type { Attribute } from '../model/plan.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { validate } from '../model/validation/validate.js';
import type { Exchange } from './answer/apply-answer.js';
import { recoveryOf } from './answer/lost-answer.js';
import {
  destroys,
  endpointsOf,
  isAction,
  isOwnAddress,
  optionsOf,
  reloadAmong,
  sendsBody,
} from './endpoint.js';
import { addCondition } from './etag.js';
import { labelOf, passedParams, settingsFor, type Invocation } from './invocation.js';
import { messageFor } from './message.js';
import { attributesToSend, isCreating, payloadOf } from './payload.js';
import { inTurn } from './record-queue.js';
import { storeFor } from './record-store.js';
import { localRefusal } from './refusal.js';
import { transmit, type Outcome } from './transmit.js';

/** `save` on a new record runs `create`. */
function orCreate(invocation: Invocation, record: Tracked): Invocation {
  const { endpoint, plan } = invocation;
  if (endpoint.name !== 'save' || isPersisted(record) || !isAction(endpoint)) return invocation;
  if (stateOf(record).isDestroyed) {
    throw new ParamError(`${labelOf(invocation)}: the record was destroyed. Call create() to make it again.`);
  }
  return { ...invocation, endpoint: endpointsOf(plan).members.get('create') ?? endpoint };
}

function hasNothingToSave(invocation: Invocation, record: Tracked): boolean {
  const { endpoint, plan, options } = invocation;
  if (endpoint.name !== 'save' || endpoint.verb !== 'PATCH' || !isPersisted(record) || !isAction(endpoint))
    return false;
  const passed = Object.entries(passedParams(invocation));
  const addsData = passed.some(([name, value]) => value !== undefined && !endpoint.names.includes(name));
  if (addsData || options.body !== undefined) return false;
  return typeof payloadOf(endpoint, plan) === 'function'
    ? !record.isDirty
    : attributesToSend(invocation, record, 'changed').length === 0;
}

/** Which hooks a call runs. A write counts as a save where it may carry the record's attributes. */
function hookKindOf({ endpoint, plan }: Invocation): 'Save' | 'Destroy' | undefined {
  if (destroys(endpoint, plan)) return 'Destroy';
  const payload = payloadOf(endpoint, plan);
  const carriesAttributes = typeof payload === 'function' || payload === 'all' || payload === 'changed';
  return sendsBody(endpoint) && (carriesAttributes || endpoint.name === 'create' || endpoint.name === 'save')
    ? 'Save'
    : undefined;
}

function prepare(invocation: Invocation, record: Tracked, earlier: Checkpoint | undefined): Exchange {
  const { endpoint, plan } = invocation;
  const message = messageFor(invocation);
  if (isAction(endpoint) || isOwnAddress(endpoint, plan)) addCondition(invocation, record, message.spec);
  const recovery = recoveryOf(invocation, record, message);
  const checkpoint = earlier ?? Checkpoint.ofSent(record, recovery.confirmedAttributes);
  return { invocation, record, message, checkpoint, recovery, isCreating: isCreating(invocation, record) };
}

/** Validates and sends a call whose turn has come. */
async function perform(
  called: Invocation,
  record: Tracked,
  throwsOnInvalid: boolean,
  earlier?: Checkpoint,
): Promise<Outcome> {
  const invocation = orCreate(called, record);
  const { endpoint, plan } = invocation;
  const state = stateOf(record);
  if (hasNothingToSave(invocation, record)) {
    state.errors = undefined;
    return { isDone: true, result: true };
  }
  const validator = optionsOf(plan).validate;
  const resolvesToBoolean = isAction(called.endpoint);
  let verdict = validator && resolvesToBoolean && sendsBody(endpoint) && validate(validator, record);
  // The payload is taken now, from the values being validated. A fault in it counts only if they pass.
  let exchange: Exchange | undefined, fault: unknown;
  try {
    exchange = prepare(invocation, record, earlier);
  } catch (error) {
    fault = error;
  }
  if (validator && !resolvesToBoolean && exchange?.message.sent.length) verdict = validate(validator, record);
  const errors = verdict && (await verdict);
  if (errors || !exchange) state.errors = errors || undefined;
  if (errors && !throwsOnInvalid) return { isDone: false, result: false };
  if (errors) throw localRefusal(invocation, errors);
  if (!exchange) throw fault;
  const outcome = await transmit(exchange, resolvesToBoolean, throwsOnInvalid);
  if (!outcome.isDone) return outcome;
  // The answer may be that of an earlier try at creating the record, which leaves the later edits to be saved.
  const { message, recovery } = exchange;
  const isLeft = (each: Attribute): boolean =>
    message.sent.includes(each) && !recovery.confirmedAttributes.includes(each);
  if (endpoint !== called.endpoint && changedAttributes(record).some(isLeft))
    return perform(called, record, throwsOnInvalid);
  if (endpoint.options.answer === 'reload' && !state.isDestroyed) await reloadAfter(exchange);
  return outcome;
}

/** Fetches what the server made of a write. Unlike a reload that the user calls, it discards no edit. */
async function reloadAfter({ invocation, record }: Exchange): Promise<void> {
  const { plan, options } = invocation;
  const endpoint = reloadAmong(endpointsOf(plan).members);
  try {
    if (!endpoint) throw new DefinitionError('the class has no reload');
    // The write's own path parameters and headers may be what the record's address needs.
    const passed = Object.fromEntries(
      Object.entries(passedParams(invocation)).filter(
        ([name]) => endpoint.names.includes(name) && !plan.byName.has(name),
      ),
    );
    const headers = new Map<string, string>();
    applyHeaders(headers, options.headers);
    const reload = {
      ...invocation,
      endpoint,
      passed,
      options: {
        signal: options.signal,
        timeout: options.timeout,
        headers: [...headers].filter(([name]) => !/^(if-|content-|idempotency)/.test(name)),
      },
    };
    const { isDone } = await transmit(prepare(reload, record, Checkpoint.ofSent(record, [])), true, true);
    if (!isDone) throw new KyrieError('its status was a failure');
  } catch (cause) {
    throw new KyrieError(
      `${labelOf(invocation)}: the write was stored, but the reload after it failed: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** Runs a record's reload, or any of its writes, after the calls that were made before it. */
export async function runOnRecord(invocation: Invocation, record: Tracked): Promise<unknown> {
  const { endpoint, plan, options } = invocation;
  const settings = settingsFor(invocation);
  const state = stateOf(record);
  storeFor(settings, invocation);
  const throwsOnInvalid = !isAction(endpoint) || !!(options.throwOnInvalid ?? settings.given.throwOnInvalid);
  // A reload discards the edits made before it was called, however long it waits for its turn.
  const earlier = endpoint.verb === 'GET' ? Checkpoint.ofAll(record) : undefined;
  const kind = plan.hooks.length > 0 && hookKindOf(invocation);
  const calledAt = tick();

  async function takeTurn(): Promise<Outcome> {
    // Sending again what may have been created is for a caller who has seen that failure.
    const { lostCreation } = state;
    const wasQueuedBeforeFailure = endpoint.name === 'save' && lostCreation && lostCreation.at > calledAt;
    if (wasQueuedBeforeFailure && !isPersisted(record)) throw lostCreation.error;
    options.signal?.throwIfAborted();
    for (const hooks of kind ? plan.hooks : []) {
      // Without a wait, the payload has the values that the record had at the call.
      const waiting = kind && hooks[`before${kind}`]?.(record);
      if (waiting && typeof waiting === 'object' && 'then' in waiting) await Promise.resolve(waiting);
    }
    return perform(invocation, record, throwsOnInvalid, earlier);
  }

  const counter = earlier ? 'reloads' : 'writes';
  state[counter] = (state[counter] ?? 0) + 1;
  state.failure = undefined;
  try {
    const running = whilePending(settings, async () => {
      // A write creates the new records inside this one, so their own writes take turns with it.
      const { isDone, result } = await inTurn(
        earlier ? [record] : withNewRecords(record),
        options.signal,
        takeTurn,
      );
      // The turn is over, so these hooks may call the record's endpoints.
      for (const hooks of kind && isDone ? plan.hooks : []) await (kind && hooks[`after${kind}`]?.(record));
      return result;
    });
    notify(record);
    const result = await running;
    state.failure = undefined;
    return result;
  } catch (error) {
    state.failure = error;
    throw error;
  } finally {
    state[counter] = (state[counter] ?? 1) - 1;
    notify(record);
  }
}
