import ky from 'ky';
import { timerFor } from '../../common/timers.js';
import type { Call } from '../call.js';
import { timeoutFailure } from '../response/failures.js';
import type { Reply } from '../response/reply.js';
import type { Attempts } from './attempts.js';
import { kyOptionsFor } from './ky-options.js';

/** One attempt. ky makes the `Request`, and gives it up at the `timeout`. */
export async function sendOnce(call: Call, attempts: Attempts): Promise<Reply> {
  let reply!: Reply;
  const fetch = async (request: unknown): Promise<Response> => (reply = await attempts.run(request)).response;
  await ky(call.request.url, kyOptionsFor(call, fetch));
  return reply;
}

/** The same for the pool, whose calls are so quick that ky would take a fifth of their time. */
export function sendOnceDirectly(call: Call, attempts: Attempts): Promise<Reply> {
  const { url, method } = call.request;
  const limit = timerFor(call.spec.timeout ?? call.options.timeout);
  const expiry = new AbortController();
  const signal = call.signal ? AbortSignal.any([call.signal, expiry.signal]) : expiry.signal;
  return new Promise((resolve, reject) => {
    const request = new Request(url, { method, signal, redirect: 'manual' });
    const expire = (): void => {
      reject(timeoutFailure(call, 'timeout', limit));
      expiry.abort();
    };
    const timer = limit ? setTimeout(expire, limit) : undefined;
    void attempts
      .run(request)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}
