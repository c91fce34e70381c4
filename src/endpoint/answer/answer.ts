import type { Reply } from '../../client/response/reply.js';
import { attempt } from '../../common/attempt.js';
import { isList, isObject, own, type PlainObject } from '../../common/plain-object.js';
import { compareId, keyFrom } from '../../model/identity.js';
import { flattened } from '../../model/nested-keys.js';
import type { Plan } from '../../model/plan.js';
import { stateOf } from '../../model/record-state.js';
import { attributesIn, holdsId, holdsNoAttribute, isDeclared, isEnvelope } from '../../model/wire-shape.js';
import { isOwnAddress, optionsOf } from '../endpoint.js';
import type { Invocation } from '../invocation.js';
import type { Message } from '../message.js';
import { targetOf, unwrapped } from '../read-data.js';
import { parsedProblems, statesProblems } from '../refusal.js';
import { echoIn, type Echo } from './echo.js';
import { deniesSuccess, failureFlags } from './failure-flags.js';
import { idInUrl } from './new-id.js';
import { diversionOf, isRespelling, unansweredWrite } from './redirected-write.js';

/** What the answer to a write is, where its status is a success. */
export type Answer =
  | { readonly kind: 'record'; readonly data: PlainObject }
  /** The server took the write, and sent no record: nothing, a receipt, a job or something else. */
  | { readonly kind: 'acknowledgement'; readonly body: unknown; readonly data: unknown }
  /** `isResult` where the endpoint returns such a body to its caller, who can see the failure in it. */
  | { readonly kind: 'refusal'; readonly isResult: boolean };

/** An object in an answer, and how it compares with the write. */
interface Candidate {
  readonly plan: Plan;
  readonly data: PlainObject;
  /** Its id against the record's: `'new'` where the record has none yet, or is being made again. */
  readonly id: 'same' | 'other' | 'new' | 'absent';
  readonly echo: Echo;
  /** It still has the old values of the edited attributes. */
  readonly lacksEdits: boolean;
}

function candidateFor(
  invocation: Invocation,
  { values, edited }: Message,
  plan: Plan,
  data: PlainObject,
): Candidate {
  const fields = flattened(plan, data);
  const { record, endpoint } = invocation;
  const isOwn = plan === invocation.plan || record instanceof plan.type;
  const id = isOwn && record ? compareId(record, fields) : holdsId(plan, data) ? 'new' : 'absent';
  const edits = echoIn(
    fields,
    [...values].filter(([attribute]) => isOwn && edited.includes(attribute)),
  );
  const wire = record && stateOf(record).wire;
  const former = echoIn(
    fields,
    edited.map((attribute) => [attribute, own(wire, attribute.readKey)]),
  );
  return {
    plan,
    data,
    id: id === 'other' && endpoint.name === 'create' ? 'new' : id,
    echo: echoIn(fields, isOwn ? values : []),
    // A value that is neither the edit nor the one before it is what the server made of the edit.
    lacksEdits: id !== 'new' && edits.alike === 0 && edits.unlike > former.unlike,
  };
}

const isEcho = ({ alike, unlike, sent }: Echo): boolean => alike > unlike && alike * 2 >= sent;

/** Whether an object that has a failure flag is a record all the same, such as a job with an `error` of its own. */
function isFlaggedRecord(
  { plan, data, id, echo, lacksEdits }: Candidate,
  flags: string[],
  isCreating: boolean,
): boolean {
  const areDeclared = flags.every((key) => isDeclared(plan, key));
  if (plan.ids.length > 0 && id !== 'absent') {
    return attributesIn(plan, data).some((each) => !plan.ids.includes(each)) && (areDeclared || !lacksEdits);
  }
  const keys = Object.keys(data);
  const isAllAttributes = keys.length > flags.length && keys.every((key) => isDeclared(plan, key));
  return areDeclared && !(isCreating && plan.ids.length > 0) && (isEcho(echo) || isAllAttributes);
}

function reportsFailure(
  body: unknown,
  data: unknown,
  found: Candidate | undefined,
  isCreating: boolean,
): boolean {
  const isWrapped = isObject(body) && body !== data;
  if (isWrapped && Object.entries(body).some(deniesSuccess)) return true;
  if (!found) return [body, data].flat().some((each) => failureFlags(each).length > 0);
  const flags = failureFlags(found.data).filter((key) => key !== 'status' || !isDeclared(found.plan, key));
  const outerFlags =
    isWrapped && (found.id === 'absent' || found.lacksEdits) && failureFlags(body).length > 0;
  return outerFlags || (flags.length > 0 && !isFlaggedRecord(found, flags, isCreating));
}

/** `needsProof` where the answer may well be something else: a job, a linked resource, or a page that a redirect led to. */
function isThisRecord(
  invocation: Invocation,
  reply: Reply,
  found: Candidate,
  isCreating: boolean,
  needsProof: boolean,
): boolean {
  const { endpoint, plan } = invocation;
  const { data, id, echo } = found;
  if (holdsNoAttribute(plan, data) || isEnvelope(plan, data)) return false;
  if (id === 'same') return true;
  // A job often repeats a value or two of what it is to do.
  if (reply.status === 202) return isCreating && id !== 'other' && isEcho(echo) && echo.alike * 2 > echo.sent;
  if (id === 'other') {
    const isAtOwnAddress = isOwnAddress(endpoint, plan);
    // The server may respell an id that users can write. An export or a fork is a new thing with an id of its own.
    const mayBeRenamed =
      !needsProof &&
      !plan.ids.some(({ role }) => role === 'read') &&
      (isAtOwnAddress || reply.status !== 201);
    return mayBeRenamed || (isAtOwnAddress && isEcho(echo));
  }
  const isAtItsUrl =
    id === 'new' &&
    keyFrom([idInUrl(reply.url, reply)]) ===
      (keyFrom([own(flattened(plan, data), plan.id?.readKey ?? '')]) ?? '');
  return !needsProof || isEcho(echo) || isAtItsUrl;
}

/** A write may be answered with a bare "OK". A page of HTML is no such answer: it may be a sign-in form. */
function bodyOf({ endpoint: { options } }: Invocation, reply: Reply): unknown {
  if (options.returns === 'blob' || options.returns === 'stream') return undefined;
  const isLenient = options.returns ?? (options.answer === 'ignore' && !/html/i.test(reply.contentType));
  if (!isLenient && /event-stream/i.test(reply.contentType)) {
    throw reply.unreadable('an action got a stream of events; declare the endpoint with stream: sse()');
  }
  return !isLenient && /^\s*[[{<]/.test(reply.text) ? reply.json() : reply.jsonOrText();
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
  const isListed = optionsOf(invocation.plan).validationErrors?.statuses?.includes(reply.status);
  if (isListed && parsedProblems(invocation, body).length > 0) return { kind: 'refusal', isResult: false };
  // The user's `unwrap` is written for records, and may fail on a receipt, a job or a refusal.
  const mayFail =
    !!returns ||
    answer === 'ignore' ||
    reply.status === 202 ||
    !isObject(body) ||
    failureFlags(body).length > 0;
  const unwrap = (): unknown => unwrapped(invocation, reply, body);
  const data = mayFail ? attempt(unwrap) : unwrap();

  const target = attempt(() => targetOf(invocation, data));
  const plan = target?.isResource ? target : invocation.plan;
  const item = isList(data) && data.length === 1 ? data[0] : data;
  const found =
    isObject(item) && answer !== 'ignore' ? candidateFor(invocation, message, plan, item) : undefined;
  if (isListed && statesProblems(plan, body, found && (found.id !== 'absent' || isEcho(found.echo))))
    return { kind: 'refusal', isResult: false };
  if (reportsFailure(body, data, found, isCreating)) {
    const isShown =
      !target?.isResource ||
      [...failureFlags(body), ...failureFlags(item)].every((key) => isDeclared(plan, key));
    return { kind: 'refusal', isResult: !!returns && returns !== 'void' && isShown };
  }

  const mayBeOwn =
    typeof returns === 'string'
      ? isOwnAddress(endpoint, plan)
      : !record || (target && record instanceof target.type);
  const isNamedCreation = endpoint.name === 'create' && !diversion?.status;
  const needsProof = !!diversion?.status || item !== data || (!!returns && !isNamedCreation);
  const isRecord = found && mayBeOwn && isThisRecord(invocation, reply, found, isCreating, needsProof);
  if (diversion && diversion.status !== 303 && !(isRecord && !found.lacksEdits)) {
    const mustHoldRecord = !!record && answer !== 'ignore' && (!returns || message.sent.length > 0);
    const holdsList = isList(body) || (isObject(body) && Object.values(body).some(isList));
    // A hidden redirect may have kept the method, so only an answer that is plainly a GET's counts against it.
    const isGet = diversion.status
      ? mustHoldRecord || isRespelling(diversion)
      : mustHoldRecord && isRespelling(diversion) && (isRecord || holdsList);
    if (isGet) throw unansweredWrite(reply, diversion);
  }
  return isRecord ? { kind: 'record', data: found.data } : { kind: 'acknowledgement', body, data };
}
