import ky from 'ky';
import { abortable } from '../../common/abortable.js';
import { longestTimer, sleep } from '../../common/timers.js';
import type { Call } from '../call.js';
import type { Reply } from '../response/reply.js';
import type { Attempts } from './attempts.js';
import { kyOptionsFor } from './ky-options.js';

/** One attempt. ky makes the `Request`, and gives it up at the `timeout`. */
async function sendOnce(call: Call, attempts: Attempts): Promise<Reply> {
  let reply!: Reply;
  const fetch = async (request: unknown): Promise<Response> => (reply = await attempts.run(request)).response;
  await ky(call.request.url, kyOptionsFor(call, fetch));
  return reply;
}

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
      reply = await sendOnce(call, attempts);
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
