import { rememberResponse } from '../client/response/remembered.js';
import type { Reply, ResponseInfo } from '../client/response/reply.js';
import { send } from '../client/send/send.js';
import { attempt } from '../common/attempt.js';
import { isList } from '../common/plain-object.js';
import { isRecord, stateOf } from '../model/record-state.js';
import { answerTo } from './answer/answer.js';
import { isAlreadyDeleted } from './answer/lost-answer.js';
import { isOwnAddress } from './endpoint.js';
import { noteResultEtag } from './etag.js';
import type { Invocation } from './invocation.js';
import { messageFor, type CallScope, type Message } from './message.js';
import {
  checkIsRecord,
  instanceFrom,
  itemsFrom,
  reportData,
  targetOf,
  unexpected,
  unwrapped,
  withNamedValues,
} from './read-data.js';
import { explain, refusalError } from './refusal.js';

function dataFrom(invocation: Invocation, reply: Reply, scope: CallScope, body: unknown): unknown {
  const { endpoint, record } = invocation;
  const { expect, returns } = endpoint.options;
  const data = unwrapped(invocation, reply, body);
  if (expect && isList(data) !== (expect === 'many'))
    throw unexpected(invocation, reply, data, expect === 'many' ? 'a list' : 'one value');
  if (isList(data)) return itemsFrom(invocation, reply, data, scope);
  if (data === undefined && body !== undefined) throw unexpected(invocation, reply, data, 'data');
  if (body === undefined && endpoint.verb === 'DELETE') return undefined;
  const plan = targetOf(invocation, data);
  // A linked resource may be one that isn't there.
  if (!plan || (data === null && returns)) return data;
  reportData(scope, { plan, data, reply, isWrite: endpoint.verb !== 'GET' });
  checkIsRecord(invocation, reply, plan, data);
  const wire = !record && plan === invocation.plan ? withNamedValues(invocation, scope, data) : data;
  const result = instanceFrom(invocation, reply, plan, wire, scope);
  // The ETag of a link is that of its own address.
  const isItsOwn = !record || endpoint.verb !== 'GET' || isOwnAddress(endpoint, plan);
  if (isRecord(result) && isItsOwn) noteResultEtag(result, reply);
  return result;
}

/** Whether a body would be mangled as text. */
function isBinary({ bytes, contentType }: Reply): boolean {
  if (!bytes?.length || /^text\/|json|xml|charset/i.test(contentType)) return false;
  const isText = !bytes.includes(0) && attempt(() => new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  return !isText || /^(image|audio|video|font)\/|pdf|zip/i.test(contentType);
}

function resultFrom(invocation: Invocation, reply: Reply, scope: CallScope, info: ResponseInfo): unknown {
  const { returns } = invocation.endpoint.options;
  if (returns === 'void') return undefined;
  if (returns === 'response')
    return {
      data: isBinary(reply) ? reply.read('blob') : reply.jsonOrText(),
      text: reply.text,
      ...reply.info(),
    };
  if (returns === 'text' || returns === 'blob' || returns === 'stream') return reply.read(returns);
  // A failure that `throwOn` lets through holds no record.
  if (reply.status >= 300) return returns === 'json' ? reply.jsonOrText() : undefined;
  const body = reply.json();
  const result = dataFrom(invocation, reply, scope, body);
  // Not enumerable, so that printing a response shows no data.
  Object.defineProperty(info, 'body', { value: body });
  if (isRecord(result)) stateOf(result).response = info;
  return result;
}

/** What an endpoint that is no `Action` resolves to. */
export function readResult(invocation: Invocation, reply: Reply, scope: CallScope): unknown {
  const info = reply.info();
  const result = resultFrom(invocation, reply, scope, info);
  if (!isRecord(result)) rememberResponse(result, info);
  return result;
}

/** The same for the write of a collection endpoint, whose answer may be a refusal or no answer at all. */
function readWriteResult(invocation: Invocation, message: Message, reply: Reply): unknown {
  const { scope } = message;
  const answer = reply.status < 300 ? answerTo(invocation, message, reply, true) : undefined;
  if (answer?.kind === 'refusal' && !answer.isResult) throw refusalError(invocation, reply);
  const isGone = isAlreadyDeleted(invocation, reply);
  const result =
    isGone && invocation.endpoint.options.returns !== 'response'
      ? undefined
      : readResult(invocation, reply, scope);
  if (isGone || (answer && answer.kind !== 'refusal'))
    scope.store?.wroteCollection(invocation, scope.params, result, reply.status);
  return result;
}

/** Runs an endpoint that changes no record of its own, and resolves to what the server sent: `One` or `Many`. */
export async function fetchResult(invocation: Invocation): Promise<unknown> {
  const message = messageFor(invocation);
  const isRead = invocation.endpoint.verb === 'GET';
  return send(message.settings, message.spec, {
    accepts: (reply) => isAlreadyDeleted(invocation, reply),
    read: (reply) =>
      isRead ? readResult(invocation, reply, message.scope) : readWriteResult(invocation, message, reply),
    refused: (reply, failure) => explain(invocation, reply, failure),
  });
}
