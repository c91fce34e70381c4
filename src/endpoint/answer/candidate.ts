import type { Reply } from '../../client/response/reply.js';
import { ownProperty, type PlainObject } from '../../common/plain-object.js';
import { compareId, identifyingNames, keyFrom, keyOf } from '../../model/identity.js';
import { flattened } from '../../model/nested-keys.js';
import type { Plan } from '../../model/plan.js';
import { stateOf } from '../../model/record-state.js';
import { holdsId, holdsNoAttribute, isEnvelope } from '../../model/wire-shape.js';
import { isOwnAddress } from '../endpoint.js';
import type { Invocation } from '../invocation.js';
import type { Message } from '../message.js';
import { echoIn, isEcho, type Echo } from './echo.js';
import { idInUrl } from './new-id.js';

/** An object in an answer, and how it compares with the write. */
export interface Candidate {
  readonly plan: Plan;
  readonly data: PlainObject;
  /** Its id against the record's: `'new'` where the record has none yet, or is being made again. */
  readonly id: 'same' | 'other' | 'new' | 'absent';
  readonly echo: Echo;
  /** It still has the old values of the edited attributes. */
  readonly lacksEdits: boolean;
  readonly isIdEdited: boolean;
}

export function candidateFor(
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
    edited.map((attribute) => [attribute, ownProperty(wire, attribute.readKey)]),
  );
  return {
    plan,
    data,
    id: id === 'other' && endpoint.name === 'create' ? 'new' : id,
    echo: echoIn(fields, isOwn ? values : []),
    // A value that is neither the edit nor the one before it is what the server made of the edit.
    lacksEdits: id !== 'new' && edits.alike === 0 && edits.unlike > former.unlike,
    isIdEdited: edited.some(({ name }) => identifyingNames(plan).includes(name)),
  };
}

/** `needsProof` where the answer may well be something else: a job, a linked resource, or a page that a redirect led to. */
export function isThisRecord(
  invocation: Invocation,
  reply: Reply,
  found: Candidate,
  isCreating: boolean,
  needsProof: boolean,
): boolean {
  const { endpoint, plan, record } = invocation;
  const { data, id, echo } = found;
  if (holdsNoAttribute(plan, data) || isEnvelope(plan, data, record && keyOf(record))) return false;
  if (id === 'same') return true;
  // A job often repeats a value or two of what it is to do.
  if (reply.status === 202) return isCreating && id !== 'other' && isEcho(echo) && echo.alike * 2 > echo.sent;
  if (id === 'other') {
    const isAtOwnAddress = isOwnAddress(endpoint, plan);
    // The server may respell an id that users can write. An export or a fork is a new thing with an id of its own.
    const mayBeRenamed =
      !needsProof &&
      !plan.ids.some(({ role }) => role === 'read') &&
      (isAtOwnAddress ? found.isIdEdited : reply.status !== 201);
    return mayBeRenamed || (isAtOwnAddress && isEcho(echo));
  }
  if (!needsProof || isEcho(echo)) return true;
  // A creation may redirect to its record's own URL.
  const idOfUrl = keyFrom([idInUrl(reply.url, reply)]);
  return (
    id === 'new' &&
    !!plan.id &&
    !!idOfUrl &&
    idOfUrl === keyFrom([ownProperty(flattened(plan, data), plan.id.readKey)])
  );
}
