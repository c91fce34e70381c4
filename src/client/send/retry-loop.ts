import { abortable } from '../../common/abortable.js';
import { longestTimer, sleep } from '../../common/timers.js';
import type { Call } from '../call.js';
import type { Reply } from '../response/reply.js';
import type { Attempts } from './attempts.js';
import { sendOnce, sendOnceDirectly } from './send-once.js';

/**
 * Makes attempts until one is final, and gives its reply whatever the status. ky has a loop too, but it copies
 * the request twice before each attempt that may be retried, and most never are.
 */
export async function sendWithRetries(call: Call, attempts: Attempts): Promise<Reply> {
  for (let retry = 1; ; retry++) {
    if (call.options.rateLimit) await attempts.waitForTurn();
    let reply: Reply | undefined;
    let failure: unknown;
    try {
      reply = await (call.options.adapter?.skipsKy ? sendOnceDirectly : sendOnce)(call, attempts);
      if (reply.status < 400) return reply;
      failure = attempts.outcome?.error;
    } catch (error) {
      failure = attempts.fail(error);
    }
    const delay = await abortable(attempts.planRetry(retry, failure), call.signal);
    if (delay !== undefined) await sleep(Math.min(delay, longestTimer), call.signal);
    else if (reply) return reply;
    else throw failure;
  }
}
