import type { Reply } from '../client/response/reply.js';
import { send } from '../client/send/send.js';
import { ParamError } from '../common/errors.js';
import { ValidationError } from '../common/http-errors.js';
import { batch, notify } from '../model/notifications.js';
import { stateOf } from '../model/record-state.js';
import { answerTo } from './answer/answer.js';
import { applyReload, applyWrite, type Exchange } from './answer/apply-answer.js';
import { isAlreadyDeleted } from './answer/lost-answer.js';
import { readResult } from './fetch-result.js';
import { errorsIn, explain, isAboutLinked, isRefusal, refusalError } from './refusal.js';

/** How a call of a record's endpoint ended, unless it threw. */
export interface Outcome {
  /** The server took the write, or the record was reloaded. */
  readonly isDone: boolean;
  /** What the method resolves to. */
  readonly result: unknown;
}

/** Sends a record's reload or write, and brings the record up to date. An action resolves to `isDone`. */
export async function transmit(
  exchange: Exchange,
  isAction: boolean,
  throwsOnInvalid: boolean,
): Promise<Outcome> {
  const { invocation, record, message, checkpoint, recovery, isCreating } = exchange;
  const state = stateOf(record);
  const isReload = invocation.endpoint.verb === 'GET';
  const seen = { reply: undefined as Reply | undefined, isDone: false, isRefused: false };
  const edits = isReload ? [] : checkpoint.startSending();

  function noteReply(reply: Reply, errors?: Record<string, string[]>): void {
    Object.assign(seen, { reply, isRefused: !!errors });
    state.response = reply.info();
    if (isAction || !isAboutLinked(invocation)) state.errors = errors;
  }

  function read(reply: Reply): unknown {
    const { status } = reply;
    let made: [unknown] | undefined;
    const result = (): unknown =>
      (made ??= [isAction ? undefined : readResult(invocation, reply, message.scope)])[0];
    const isGone = isAlreadyDeleted(invocation, reply);
    if (!isReload) checkpoint.endSending();
    noteReply(
      reply,
      status >= 300 && !isGone && isRefusal(invocation, status) ? errorsIn(invocation, reply) : undefined,
    );
    notify(record);
    // These are the failures that `throwOn` lets through.
    if (status >= 300 && !isGone && !(isReload && status === 304)) return result();
    if (isReload) applyReload(exchange, reply);
    else {
      const answer = applyWrite(exchange, reply, () => {
        if (isGone) return { kind: 'acknowledgement', body: undefined, data: undefined };
        const found = answerTo(invocation, message, reply, isCreating);
        // An answer that is not the declared result, such as a sign-in page, acknowledges nothing.
        if (found.kind === 'acknowledgement') result();
        // An envelope may hold what is given only once, such as a password. It isn't enumerable, so it isn't printed.
        if (found.kind === 'record' && found.envelope)
          Object.defineProperty(state.response, 'body', { value: found.envelope });
        return found;
      });
      if (answer.kind === 'refusal') {
        const isResult = answer.isResult && !isAction;
        if (!isResult || message.sent.length > 0) noteReply(reply, errorsIn(invocation, reply));
        if (isResult) return result();
        throw refusalError(invocation, reply);
      }
    }
    seen.isDone = true;
    return isGone ? undefined : result();
  }

  try {
    const result = await send(message.settings, message.spec, {
      accepts: (reply) => isAlreadyDeleted(invocation, reply),
      read: (reply) => batch(() => read(reply)),
      refused: (reply, failure) => noteReply(reply, explain(invocation, reply, failure)),
    });
    if (!seen.isDone) recovery.failed(seen, edits);
    return { isDone: seen.isDone, result: isAction ? seen.isDone : result };
  } catch (error) {
    if (!seen.reply && (isAction || !isAboutLinked(invocation))) state.errors = undefined;
    if (!seen.isDone && !(error instanceof ParamError)) recovery.failed({ ...seen, error }, edits);
    if (seen.isRefused && error instanceof ValidationError && !throwsOnInvalid)
      return { isDone: false, result: false };
    throw error;
  } finally {
    if (!isReload) checkpoint.endSending();
  }
}
