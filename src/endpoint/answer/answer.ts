import type { Reply } from '../../client/response/reply.js';
import { attempt } from '../../common/attempt.js';
import { isList, isObject, type PlainObject } from '../../common/plain-object.js';
import type { Plan } from '../../model/plan.js';
import { isDeclared, isReceipt } from '../../model/wire-shape.js';
import { isNamedCreation, isOwnAddress, optionsOf } from '../endpoint.js';
import type { Invocation } from '../invocation.js';
import type { Message } from '../message.js';
import { targetOf, unwrapped } from '../read-data.js';
import { parsedProblems, statesProblems } from '../refusal.js';
import { candidateFor, isThisRecord } from './candidate.js';
import { isEcho } from './echo.js';
import { failureFlags } from './failure-flags.js';
import { diversionOf, isRespelling, unansweredWrite, type Diversion } from './redirected-write.js';
import { reportsFailure } from './reported-failure.js';

/** What the answer to a write is, where its status is a success. */
export type Answer =
  /** `envelope` is the whole body, where the record was unwrapped from it. */
  | { readonly kind: 'record'; readonly data: PlainObject; readonly envelope?: unknown }
  /** The server took the write, and sent no record: nothing, a receipt, a job or something else. */
  | { readonly kind: 'acknowledgement'; readonly body: unknown; readonly data: unknown }
  /** `isResult` where the endpoint returns such a body to its caller, who can see the failure in it. */
  | { readonly kind: 'refusal'; readonly isResult: boolean };

/** A write may be answered with a bare "OK". A page of HTML is no such answer: it may be a sign-in form. */
function bodyOf({ endpoint: { options } }: Invocation, reply: Reply): unknown {
  if (options.returns === 'blob' || options.returns === 'stream') return undefined;
  const isLenient = options.returns ?? (options.answer === 'ignore' && !/html/i.test(reply.contentType));
  if (!isLenient && /event-stream/i.test(reply.contentType)) {
    throw reply.unreadable('an action got a stream of events; declare the endpoint with stream: sse()');
  }
  return !isLenient && /^\s*[[{<]/.test(reply.text) ? reply.json() : reply.jsonOrText();
}

/** The user's `unwrap` is written for records, so its failure on a receipt, a job or a refusal is no error. */
function dataOf(invocation: Invocation, reply: Reply, body: unknown): unknown {
  const { returns, answer } = invocation.endpoint.options;
  const mayFail =
    !!returns ||
    answer === 'ignore' ||
    reply.status === 202 ||
    !isObject(body) ||
    isReceipt(body) ||
    failureFlags(body).length > 0;
  const unwrap = (): unknown => unwrapped(invocation, reply, body);
  return mayFail ? attempt(unwrap) : unwrap();
}

/** Whether the caller is given a result in which these failure flags can be seen. */
function showsFailure({ endpoint }: Invocation, target: Plan | undefined, flags: string[]): boolean {
  const { returns } = endpoint.options;
  return (
    !!returns && returns !== 'void' && (!target?.isResource || flags.every((key) => isDeclared(target, key)))
  );
}

/** Whether an answer after a redirect, which doesn't show the write, is only that of a GET. */
function isAnswerToGet(
  { endpoint, record }: Invocation,
  message: Message,
  diversion: Diversion,
  body: unknown,
  isRecord: boolean,
): boolean {
  const { returns, answer } = endpoint.options;
  const mustHoldRecord = !!record && answer !== 'ignore' && (!returns || message.sent.length > 0);
  if (diversion.status) return diversion.status === 302 && (mustHoldRecord || isRespelling(diversion));
  // A hidden redirect may have kept the method, so only a list or the unchanged record counts against it.
  const holdsList = isList(body) || (isObject(body) && Object.values(body).some(isList));
  return mustHoldRecord && isRespelling(diversion) && (isRecord || holdsList);
}

/** Says what the answer to a write is. It throws where the answer can't be read, or is no answer to the write. */
export function answerTo(
  invocation: Invocation,
  message: Message,
  reply: Reply,
  isCreating: boolean,
): Answer {
  const { endpoint, record } = invocation;
  const { returns, answer } = endpoint.options;
  const diversion = diversionOf(endpoint, reply);
  if (diversion?.status === 301) throw unansweredWrite(reply, diversion);

  const body = bodyOf(invocation, reply);
  const mayRefuse = optionsOf(invocation.plan).validationErrors?.statuses?.includes(reply.status);
  if (mayRefuse && parsedProblems(invocation, body).length > 0) return { kind: 'refusal', isResult: false };

  const data = dataOf(invocation, reply, body);
  const target = attempt(() => targetOf(invocation, data));
  const plan = target?.isResource ? target : invocation.plan;
  const item = isList(data) && data.length === 1 ? data[0] : data;
  const found =
    isObject(item) && answer !== 'ignore' ? candidateFor(invocation, message, plan, item) : undefined;
  if (mayRefuse && statesProblems(plan, body, found && (found.id !== 'absent' || isEcho(found.echo))))
    return { kind: 'refusal', isResult: false };
  // Elsewhere than at the record's address, `false` may be the new state of a switch.
  const isPlainNo =
    data === false && answer !== 'ignore' && (isNamedCreation(endpoint) || isOwnAddress(endpoint, plan));
  if (isPlainNo || reportsFailure(plan, { status: reply.status, body, data, found }, isCreating))
    return {
      kind: 'refusal',
      isResult: showsFailure(invocation, target, [body, item].flatMap(failureFlags)),
    };

  // A result of another class, or raw data from another address, is about something else even if it has the same id.
  const mayBeOwn =
    typeof returns === 'string'
      ? isOwnAddress(endpoint, plan)
      : !record || (!!target && record instanceof target.type);
  const isListed = item !== data;
  // A list of one bare id may be of anything.
  const isNewRecord = endpoint.name === 'create' && (!isListed || Object.keys(found?.data ?? {}).length > 1);
  const needsProof = !!diversion?.status || ((isListed || !!returns) && !isNewRecord);
  // A collection may already have a record just like the new one.
  const isCollection = isListed && isCreating && !!diversion && diversion.status !== 303;
  const isRecord =
    !!found && mayBeOwn && !isCollection && isThisRecord(invocation, reply, found, isCreating, needsProof);
  if (
    diversion &&
    (!isRecord || found.lacksEdits) &&
    isAnswerToGet(invocation, message, diversion, body, isRecord)
  )
    throw unansweredWrite(reply, diversion);
  if (!isRecord) return { kind: 'acknowledgement', body, data };
  return { kind: 'record', data: found.data, envelope: data === body ? undefined : body };
}
