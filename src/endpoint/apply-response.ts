import type { Reply } from '../client/response/reply.js';
import { isObject, own, type PlainObject } from '../common/plain-object.js';
import type { Checkpoint } from '../model/checkpoint.js';
import { prepareMerge } from '../model/merge-response.js';
import { stateOf, tick, type Tracked } from '../model/record-state.js';
import { idOf } from '../model/snapshot.js';
import { isEnvelope } from '../model/wire-shape.js';
import { isOwnAddress } from './endpoint.js';
import { noteEtag } from './etag.js';
import type { Invocation } from './invocation.js';
import type { Doubt } from './lost-answer.js';
import type { Message } from './message.js';
import { adoptId } from './new-id.js';
import { checkIsRecord, decoding, unwrapped, withNamedValues } from './read-data.js';

export interface Exchange {
  readonly invocation: Invocation;
  readonly record: Tracked;
  readonly message: Message;
  /** The values that a write sent, or that a reload may discard. */
  readonly checkpoint: Checkpoint;
  readonly doubt: Doubt;
  readonly isCreating: boolean;
}

/** An action such as an export or a fork answers with the thing that it made, which has an id of its own. */
function isAboutAnother({ invocation: { endpoint, plan }, record }: Exchange, data: PlainObject): boolean {
  const [id, theirs] = [idOf(record), plan.id?.role === 'read' ? own(data, plan.id.readKey) : undefined];
  if (id === undefined || theirs === undefined || theirs === null || isOwnAddress(endpoint, plan))
    return false;
  const [text, ...ours] = [theirs, id, plan.id && own(stateOf(record).wire, plan.id.readKey)].map(String);
  return !ours.some((each) => each === text);
}

function mergeOf(exchange: Exchange, reply: Reply, data: PlainObject): (() => void) | undefined {
  const { invocation, record, message, checkpoint } = exchange;
  if (isAboutAnother(exchange, data)) return undefined;
  const wire = withNamedValues(invocation, message.scope, data);
  return decoding(reply, () => prepareMerge(record, wire, message.scope, checkpoint.at));
}

export function applyReload(exchange: Exchange, reply: Reply): void {
  const { invocation, record, checkpoint } = exchange;
  let merge: (() => void) | undefined;
  if (reply.status !== 304) {
    const data = unwrapped(invocation, reply, reply.json());
    checkIsRecord(invocation, reply, invocation.plan, data);
    merge = mergeOf(exchange, reply, data);
    if (!merge) return;
  }
  checkpoint.discard();
  merge?.();
  Object.assign(stateOf(record), { isOnServer: true, isDestroyed: false });
  noteEtag(invocation, record, reply, true);
}

/** A write may be answered with a bare "OK". A page of HTML is no such answer: it may be a sign-in form. */
function bodyOfWrite(reply: Reply): unknown {
  const isData = reply.claimsJson || /^\s*[[{<]/.test(reply.text);
  return isData ? reply.json() : undefined;
}

export function applyWrite(exchange: Exchange, reply: Reply): void {
  const { invocation, record, message, checkpoint, doubt, isCreating } = exchange;
  const { endpoint, plan } = invocation;
  const state = stateOf(record);
  const makesRecord = isCreating && endpoint.verb !== 'DELETE';
  const isCreation =
    makesRecord && (endpoint.name === 'create' || endpoint.name === 'save' || reply.status === 201);
  let body: unknown, data: unknown, merge: (() => void) | undefined;
  try {
    if (isCreation && reply.status === 201) state.isOnServer = true;
    body = bodyOfWrite(reply);
    data = unwrapped(invocation, reply, body);
    merge = mergeOf(exchange, reply, isObject(data) ? data : {});
    checkpoint.confirm();
    doubt.succeeded?.();
    merge?.();
    state.savedAt = tick();
    if (isCreation) Object.assign(state, { isOnServer: true, isDestroyed: false });
  } finally {
    if (makesRecord) adoptId(record, message.scope, reply, data);
    if (makesRecord && state.isOnServer) state.creation = undefined;
  }
  const isMisread = data === undefined ? body !== undefined : isEnvelope(plan, data);
  if (isCreation && plan.id && idOf(record) === undefined && isMisread) {
    throw reply.unreadable(`the new ${plan.type.name} is not where it was expected; check the unwrap option`);
  }
  noteEtag(invocation, record, reply, !!merge && !!plan.id && own(data, plan.id.readKey) !== undefined);
  if (endpoint.verb === 'DELETE' && isOwnAddress(endpoint, plan)) state.isDestroyed = true;
}
