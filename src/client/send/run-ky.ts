import type { Options as KyOptions } from 'ky';
import type { Attempts } from './attempts.js';
import type { Call } from '../call.js';
import { isBrowser } from '../environment.js';
import { kyRetry } from './retry.js';

/** A timer set for longer than it can count would fire at once. */
export const asTimer = (time: number | false): number | false => time !== false && time < 2 ** 31 && time;
const isFailure = (status: number): boolean => status >= 400;

/** Hands a call to ky, with as few options as will do, because merging them is much of ky's time. */
export function runKy(call: Call, attempts: Attempts): Promise<Response> {
  const { settings, method, url, body } = call;
  const options: KyOptions = {
    timeout: asTimer(call.timeout),
    retry: 0,
    throwHttpErrors: isFailure,
    fetch: attempts.fetch,
  };
  if (method !== 'GET') options.method = method;
  if (call.signal) options.signal = call.signal;
  if (!isBrowser) options.redirect = 'manual';
  if (settings.options.ky) {
    // A user's hooks must see the whole message, and one run of ky for one call.
    return settings.ky(new URL(url), {
      ...options,
      method,
      headers: Object.fromEntries(call.headers),
      ...(typeof body?.content === 'string' && { body: body.content }),
      ...(!call.trusts(url) && { searchParams: undefined }),
      totalTimeout: false,
      retry: kyRetry(call, attempts.settle),
    });
  }
  // Where it may retry, ky copies the request twice before each attempt. Most calls need only one attempt, so
  // ky is given the retry policy once the first has failed, and its loop starts from that failure.
  return settings.ky(url, options).catch((error: unknown) => {
    attempts.replay(error);
    return settings.ky(url, { ...options, retry: kyRetry(call, attempts.settle) });
  });
}
