import { isHTTPError, type KyInstance } from 'ky';
import { stringifyJson } from '../../common/json.js';
import { trustAt } from '../auth/trust.js';
import type { Call } from '../call.js';
import { readReply } from '../response/read-reply.js';
import { responseWith } from '../response/rebuild.js';
import { Reply } from '../response/reply.js';
import type { Attempts } from './attempts.js';
import { kyOptionsFor } from './ky-options.js';
import { retryLimitOf } from './retry-policy.js';

/**
 * Takes the place of `sendWithRetries` for a client with a ky instance of the user's. Its hooks expect one run of
 * ky for a whole call, so ky's loop makes the retries, by Kyrie's policy.
 */
export async function sendThroughKyInstance(ky: KyInstance, call: Call, attempts: Attempts): Promise<Reply> {
  const { method, url, headers, body, chain } = call.request;
  /** The response that ky was last given. A hook may replace it. */
  let given: Response | undefined;
  let last: { error: unknown; failure: unknown } | undefined;
  let delay: number | undefined;

  async function fetch(request: unknown, init?: RequestInit): Promise<Response> {
    // A hook that returns a request keeps the later hooks from running, ours among them.
    await attempts.waitForTurn();
    const { bytes, response } = await attempts.run(request, init);
    return (given = bytes ? responseWith(bytes.length > 0 ? bytes : null, response) : response);
  }

  function translate(error: unknown): unknown {
    if (!isHTTPError(error) || attempts.hasThrown(error) || call.signal?.aborted) return attempts.fail(error);
    const { response, data } = error;
    if (response !== given) {
      const text = typeof data === 'string' ? data : data === undefined ? '' : stringifyJson(data);
      attempts.answer(new Reply(call, response, new TextEncoder().encode(text)));
    }
    return attempts.outcome?.error;
  }

  /** ky shows the last error twice: to `shouldRetry`, and by throwing it. */
  function failureFor(error: unknown): unknown {
    if (!last || last.error !== error) last = { error, failure: translate(error) };
    return last.failure;
  }

  const waitForTurn = (): Promise<void> => attempts.waitForTurn();
  try {
    // The type leaves out that a hook may stop ky, which then gives nothing.
    const response = (await ky(new URL(url), {
      ...kyOptionsFor(call, fetch),
      // The hooks must see the whole message.
      method,
      headers: Object.fromEntries(headers),
      ...(typeof body?.content === 'string' && { body: body.content }),
      ...(trustAt(url, chain) !== 'full' && { searchParams: undefined }),
      hooks: { beforeRequest: [waitForTurn], beforeRetry: [waitForTurn] },
      throwHttpErrors: (status) => status >= 400,
      totalTimeout: false,
      retry: {
        limit: Math.min(retryLimitOf(call), Number.MAX_SAFE_INTEGER),
        methods: [method.toLowerCase()],
        // ky would shorten a long `Retry-After`, and come back before the server is ready.
        afterStatusCodes: [],
        delay: () => delay ?? 0,
        shouldRetry: async ({ error, retryCount }) =>
          (delay = await attempts.planRetry(retryCount, failureFor(error))) !== undefined,
      },
    })) as Response | undefined;
    // Stopped after a failure, the call ends in that; stopped after a forced retry, in the response it had.
    if (!response && !last && attempts.outcome?.reply) return attempts.outcome.reply;
    if (!response) throw last?.error;
    return (response === given && attempts.outcome?.reply) || (await readReply(response, call));
  } catch (error) {
    const failure = failureFor(error);
    const { outcome } = attempts;
    if (outcome?.reply && outcome.error === failure) return outcome.reply;
    throw failure;
  } finally {
    // A hook may have answered in place of the attempt whose turn had come.
    attempts.giveUpTurn();
  }
}
