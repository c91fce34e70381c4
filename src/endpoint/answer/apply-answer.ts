import type { Reply } from '../../client/response/reply.js';
import { attempt } from '../../common/attempt.js';
import { tick } from '../../common/clock.js';
import { ownProperty, type PlainObject } from '../../common/plain-object.js';
import { markAsUnknown } from '../../model/changes.js';
import type { Checkpoint } from '../../model/checkpoint.js';
import { compareId, hasId, keyIn, keyOf } from '../../model/identity.js';
import { pickFields } from '../../model/merge/field-history.js';
import { prepareMerge } from '../../model/merge/merge.js';
import { flattened } from '../../model/nested-keys.js';
import { noteLoaded } from '../../model/notifications.js';
import { stateOf, type Tracked } from '../../model/record-state.js';
import { holdsId, isEnvelope, isReceipt } from '../../model/wire-shape.js';
import { destroys, isNamedCreation, isOwnAddress } from '../endpoint.js';
import { noteEtag } from '../etag.js';
import type { Invocation } from '../invocation.js';
import type { Message } from '../message.js';
import {
  checkIsRecord,
  decoding,
  reportData,
  scopeOfReply,
  unwrapped,
  withNamedValues,
} from '../read-data.js';
import type { Answer } from './answer.js';
import type { Recovery } from './lost-answer.js';
import { newIdIn } from './new-id.js';

/** One call of a record's endpoint, ready to be sent. */
export interface Exchange {
  readonly invocation: Invocation;
  readonly record: Tracked;
  readonly message: Message;
  /** The values that a write sends, or that a reload may discard. */
  readonly checkpoint: Checkpoint;
  readonly recovery: Recovery;
  readonly isCreating: boolean;
}

function mergeOf(
  { invocation, record, message: { scope } }: Exchange,
  reply: Reply,
  data: PlainObject,
): (sentAt?: number) => void {
  const wire = withNamedValues(invocation, scope, data);
  const identities = stateOf(record).isCopy ? undefined : scope.store;
  return decoding(reply, () =>
    prepareMerge(record, wire, scopeOfReply(invocation, reply, scope), identities),
  );
}

/** A reload may bring another id where the old one was an alias such as `me`, or the record has moved. */
function checkIsRespelt(
  { invocation: { endpoint, plan }, record }: Exchange,
  reply: Reply,
  fields: PlainObject,
): void {
  const { name } = plan.type;
  if (reply.status === 202) throw reply.unreadable(`the server has only started a job, and sent no ${name}`);
  const areNumbers = [keyOf(record), keyIn(plan, fields)].every((key) => /^[1-9]\d*$/.test(key ?? ''));
  if (areNumbers && endpoint.names.includes(plan.id?.name ?? '') && reply.url === reply.requestUrl)
    throw reply.unreadable(`the server sent another ${name}: its id is not the record's`);
}

export function applyReload(exchange: Exchange, reply: Reply): void {
  const { invocation, record, checkpoint, message } = exchange;
  const { endpoint, plan } = invocation;
  const state = stateOf(record);
  let data: unknown, merge: (() => void) | undefined;
  if (reply.status !== 304) {
    data = unwrapped(invocation, reply, reply.json());
    reportData(message.scope, { plan, data, reply, isWrite: false });
    checkIsRecord(invocation, reply, plan, data);
    const fields = flattened(plan, data);
    if (
      compareId(record, fields) === 'other' &&
      (state.isOnServer || plan.ids.some(({ role }) => role === 'read'))
    ) {
      if (!isOwnAddress(endpoint, plan)) return;
      checkIsRespelt(exchange, reply, fields);
    }
    merge = mergeOf(exchange, reply, data);
    data = fields;
  }
  checkpoint.discard();
  merge?.();
  // The server was sent these but doesn't tell them, so it may hold anything by now.
  for (const attribute of plan.writable) {
    if (
      state.written?.has(attribute.name) &&
      ownProperty(data ?? state.wire, attribute.readKey) === undefined
    )
      markAsUnknown(record, attribute);
  }
  Object.assign(state, { isOnServer: true, isDestroyed: false, mayBeDestroyed: false });
  noteEtag(invocation, record, reply, true);
  noteLoaded(record);
  message.scope.store?.reloaded(record);
}

/** Gives a new record its id whatever else is wrong with the answer, so that it isn't created twice. */
function adoptId(
  { invocation: { plan, endpoint }, record, message }: Exchange,
  reply: Reply,
  answer: Answer | undefined,
): void {
  // A record that is made again, after its deletion, gets a new id.
  const isMadeAgain = endpoint.name === 'create' && answer?.kind !== 'record' && plan.id?.role === 'read';
  if (plan.ids.length === 0 || (hasId(record) && !isMadeAgain)) return;
  const held = answer?.kind === 'record' && holdsId(plan, answer.data) && flattened(plan, answer.data);
  const bare =
    answer?.kind === 'acknowledgement' && endpoint.options.answer !== 'ignore'
      ? (answer.data ?? answer.body)
      : undefined;
  // Only a creation answers 200 with an id. Another action may answer with any number.
  const id = plan.id && newIdIn(reply, isNamedCreation(endpoint) || reply.status === 201 ? bare : undefined);
  if (!held && id === undefined) return;
  const wire = held
    ? pickFields(held, (key) => plan.ids.some(({ readKey }) => readKey === key))
    : { [plan.id?.readKey ?? '']: id };
  attempt(() => prepareMerge(record, wire, { ...message.scope, sentAt: tick() })());
  stateOf(record).isOnServer = true;
}

/** What was sent becomes clean, and the record takes what the answer says of it. */
function takeAnswer(exchange: Exchange, reply: Reply, data: PlainObject): void {
  const { record, checkpoint, recovery } = exchange;
  const merge = mergeOf(exchange, reply, data);
  const sentAt = checkpoint.isNewerThanReceived() ? tick() : reply.sentAt;
  checkpoint.confirm();
  recovery.succeeded?.();
  merge(sentAt);
  stateOf(record).savedAt = tick();
  for (const each of checkpoint.records.add(record)) stateOf(each).writtenAt = tick();
}

/** Brings a record up to date with the answer to its write. `classify` may throw, as may reading the record. */
export function applyWrite(exchange: Exchange, reply: Reply, classify: () => Answer): Answer {
  const { invocation, record, message, isCreating } = exchange;
  const { endpoint, plan } = invocation;
  const state = stateOf(record);
  const isDeletion = destroys(endpoint, plan);
  let answer: Answer | undefined;
  // A write with `returns` may make something else, such as a linked resource.
  const mayMakeRecord = (): boolean =>
    isCreating &&
    !isDeletion &&
    endpoint.verb !== 'DELETE' &&
    answer?.kind !== 'refusal' &&
    (!endpoint.options.returns || isNamedCreation(endpoint) || answer?.kind === 'record');
  const isCreation = (): boolean => mayMakeRecord() && (isNamedCreation(endpoint) || reply.status === 201);
  try {
    answer = classify();
    if (answer.kind === 'refusal') return answer;
    if (!endpoint.options.returns && (answer.kind === 'record' || reply.status !== 202))
      reportData(message.scope, {
        plan,
        data: answer.kind === 'record' ? answer.data : (answer.data ?? answer.body),
        reply,
        isWrite: true,
      });
    takeAnswer(exchange, reply, answer.kind === 'record' ? answer.data : {});
    if (isCreation()) Object.assign(state, { isOnServer: true, isDestroyed: false, mayBeDestroyed: false });
  } finally {
    if (isCreation() && reply.status === 201) state.isOnServer = true;
    if (mayMakeRecord()) adoptId(exchange, reply, answer);
    if (mayMakeRecord() && state.isOnServer) state.creation = undefined;
  }
  if (isCreation() && plan.ids.length > 0 && !hasId(record) && isMisplaced(invocation, reply, answer)) {
    throw reply.unreadable(`the new ${plan.type.name} is not where it was expected; check the unwrap option`);
  }
  const data = answer.kind === 'record' ? answer.data : undefined;
  // The ETag of a job, or of a page that a redirect led to, is not the record's.
  if (data || (reply.status !== 202 && reply.method === message.spec.method))
    noteEtag(invocation, record, reply, !!data && holdsId(plan, data));
  else if (isOwnAddress(endpoint, plan)) state.etag = undefined;
  if (isDeletion) state.isDestroyed = true;
  const change = isDeletion ? 'destroyed' : mayMakeRecord() && state.isOnServer ? 'created' : 'updated';
  message.scope.store?.wrote(change, record, message.values, data);
  return answer;
}

/** Whether an answer seems to hold the record, but not where `unwrap` says. */
function isMisplaced({ endpoint, plan }: Invocation, reply: Reply, answer: Answer): boolean {
  const { returns, answer: use } = endpoint.options;
  if (answer.kind !== 'acknowledgement' || reply.status === 202 || returns || use === 'ignore') return false;
  return answer.data === undefined
    ? typeof answer.body === 'object' && !isReceipt(answer.body)
    : isEnvelope(plan, answer.data);
}
