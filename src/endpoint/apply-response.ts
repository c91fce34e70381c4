import type { Reply } from '../client/reply.js';
import { parseUrl } from '../client/url.js';
import { isObject, own, type PlainObject } from '../common/plain-object.js';
import { percentDecoded } from '../common/percent-decoded.js';
import type { Checkpoint } from '../model/changes.js';
import { isDigits } from '../model/convert/scalars.js';
import { attempt } from '../common/attempt.js';
import { prepareMerge } from '../model/merge-response.js';
import { stateOf, type Tracked } from '../model/record-state.js';
import { idOf } from '../model/snapshot.js';
import { isOwnAddress } from './endpoint.js';
import { noteEtag } from './etag.js';
import type { Invocation } from './invocation.js';
import type { Doubt } from './lost-answer.js';
import type { Message } from './message.js';
import { checkIsRecord, decoding, unexpected, unwrapped } from './read-data.js';

export interface Exchange {
  readonly invocation: Invocation;
  readonly record: Tracked;
  readonly message: Message;
  /** The values that a write sent, or that a reload may discard. */
  readonly checkpoint: Checkpoint;
  readonly doubt: Doubt;
  readonly isCreating: boolean;
}

export function applyReload({ invocation, record, message, checkpoint }: Exchange, reply: Reply): void {
  let merge: (() => void) | undefined;
  if (reply.status !== 304) {
    const data = unwrapped(invocation, reply, reply.json());
    checkIsRecord(invocation, reply, invocation.plan, data);
    merge = decoding(reply, () => prepareMerge(record, data, message.scope));
  }
  checkpoint.discard();
  merge?.();
  stateOf(record).isOnServer = true;
  noteEtag(invocation, record, reply, true);
}

/** The id in the `Location` of a 201, where that is one step below the path that was posted to. */
function idInLocation({ status, response, call }: Reply): unknown {
  const location = status === 201 && response.headers.get('location');
  const stepsOf = (url: URL | undefined): string[] =>
    url?.pathname
      .replace(/\.json$/, '')
      .split('/')
      .filter(Boolean) ?? [];
  const [id, parent] = location ? stepsOf(parseUrl(location, call.url)).reverse() : [];
  if (id === undefined || parent !== stepsOf(parseUrl(call.url)).at(-1)) return undefined;
  return !isDigits(id) ? percentDecoded(id) : Number.isSafeInteger(Number(id)) ? Number(id) : BigInt(id);
}

/** Gives a new record its id whatever else is wrong with the response, so that it isn't created twice. */
function adoptId({ invocation: { plan }, record, message }: Exchange, reply: Reply, data: unknown): void {
  if (!plan.id || idOf(record) !== undefined) return;
  const id = own(data, plan.id.readKey) ?? idInLocation(reply);
  if (id === undefined) return;
  const wire: PlainObject = { [plan.id.readKey]: id };
  attempt(() => prepareMerge(record, wire, message.scope)());
  stateOf(record).isOnServer = true;
}

/** A write may be answered with a bare "OK". A page of HTML is no such answer: it may be a sign-in form. */
function bodyOfWrite(reply: Reply): unknown {
  const isData = reply.claimsJson || /^\s*[[{<]/.test(reply.text);
  return isData ? reply.json() : undefined;
}

export function applyWrite(exchange: Exchange, reply: Reply): void {
  const { invocation, record, message, checkpoint, isCreating } = exchange;
  const { endpoint, plan } = invocation;
  const state = stateOf(record);
  const makesRecord = isCreating && endpoint.verb !== 'DELETE';
  const isCreation =
    makesRecord && (endpoint.name === 'create' || endpoint.name === 'save' || reply.status === 201);
  let data: unknown;
  try {
    if (isCreation && reply.status === 201) state.isOnServer = true;
    const body = bodyOfWrite(reply);
    data = unwrapped(invocation, reply, body);
    const wire = isObject(data) ? data : undefined;
    const merge = wire && decoding(reply, () => prepareMerge(record, wire, message.scope));
    checkpoint.confirm();
    exchange.doubt.succeeded?.();
    merge?.();
    if (isCreation) Object.assign(state, { isOnServer: true, isDestroyed: false });
    if (
      isCreation &&
      body &&
      data === undefined &&
      idInLocation(reply) === undefined &&
      plan.id &&
      idOf(record) === undefined
    ) {
      throw unexpected(invocation, reply, data, `the new ${plan.type.name}`);
    }
  } finally {
    if (makesRecord) adoptId(exchange, reply, data);
    if (makesRecord && state.isOnServer) state.creation = undefined;
  }
  noteEtag(invocation, record, reply, plan.id !== undefined && own(data, plan.id.readKey) !== undefined);
  if (endpoint.verb === 'DELETE' && isOwnAddress(endpoint, plan)) state.isDestroyed = true;
}
