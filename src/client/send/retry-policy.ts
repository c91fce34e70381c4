import type { KyrieError } from '../../common/errors.js';
import { HttpError } from '../../common/http-errors.js';
import type { Call } from '../call.js';
import { checkNumber } from '../check-option.js';
import { mergeRetry, type RetryOptions } from '../retry-options.js';

const idempotent = ['GET', 'HEAD', 'OPTIONS', 'QUERY', 'PUT', 'DELETE'];
const transient = [408, 429, 500, 502, 503, 504];

/** The client's retry options, then the endpoint's, then the call's. */
export function retryPolicyOf({ options, spec }: Call): RetryOptions {
  return mergeRetry(mergeRetry(options.retry, spec.outerRetry), spec.retry);
}

/** The most retries. A stream can be sent only once. */
export function retryLimitOf(call: Call): number {
  return call.request.body?.content instanceof ReadableStream
    ? 0
    : Math.floor(retryPolicyOf(call).limit ?? 2);
}

async function isWorthRetrying(call: Call, error: KyrieError, policy: RetryOptions): Promise<boolean> {
  const { methods = idempotent, statuses = transient, retryIf } = policy;
  const { method, idempotencyHeader } = call.request;
  const { attempt } = call;
  const verdict = await retryIf?.(error, { attempt: attempt?.number ?? 0, method });
  if (verdict !== undefined) return verdict;
  const hasKey = idempotencyHeader !== undefined && !attempt?.droppedIdempotencyKey;
  if (!hasKey && !methods.some((allowed) => allowed.toUpperCase() === method)) return false;
  if (!(error instanceof HttpError)) return true;
  // A server answers 409 while it is still working on an earlier request with the same key.
  return statuses.includes(error.status) || (error.status === 409 && hasKey && error.followsLostAttempt);
}

/** `undefined` where the server asks for a longer wait than the policy allows. */
function backoff(retry: number, error: KyrieError, policy: RetryOptions): number | undefined {
  const { interval = 300, backoffFactor = 2, maxInterval = 60_000, delay, jitter = !delay } = policy;
  const requested = error instanceof HttpError ? error.retryAfter : undefined;
  if (requested !== undefined) return requested > maxInterval ? undefined : requested;
  const wait = Math.min(
    maxInterval,
    delay ? delay(retry, error) : interval && interval * backoffFactor ** (retry - 1),
  );
  checkNumber('The wait before a retry', wait, 0);
  return jitter ? wait * (1 - Math.random() / 2) : wait;
}

/** Milliseconds to wait before a retry, which count from 1; or `undefined` if the failure is final. */
export async function delayBeforeRetry(
  call: Call,
  retry: number,
  error: KyrieError,
): Promise<number | undefined> {
  const policy = retryPolicyOf(call);
  if (retry > retryLimitOf(call) || !(await isWorthRetrying(call, error, policy))) return undefined;
  const delay = backoff(retry, error, policy);
  return delay !== undefined && delay < call.timeLeft() ? delay : undefined;
}
