import { explainSilence } from '#node-fetch';
import { NetworkError, TimeoutError, type CallError, type CallFailure } from '../../common/errors.js';
import type { Redaction } from '../../logging/redaction.js';
import type { Call } from '../call.js';

export function statusLine({ status, statusText }: Response, redaction: Redaction): string {
  return `${status} ${redaction.text(statusText)}`.trim();
}

export function hiddenHeaders(headers: Headers, redaction: Redaction): Headers {
  const entries = Object.entries(redaction.headers(headers));
  // A replacement may hold characters that a header can't.
  return new Headers(
    entries.map(([name, value]): [string, string] => [name, value.replace(/[^\x20-\x7e\x80-\xff]/g, '*')]),
  );
}

export function failureOf(call: Call, redaction: Redaction): CallFailure {
  const { method, url, headers } = call.lastRequest();
  const request = { method, url: redaction.text(url), headers: hiddenHeaders(headers, redaction) };
  return { request, duration: call.elapsed() };
}

function unanswered(Failure: typeof CallError, call: Call, why: string, cause?: Error): CallError {
  const redaction = call.redaction();
  return new Failure(`${call.describe(redaction)} → ${why}`, { ...failureOf(call, redaction), cause });
}

/** A failure that another attempt would meet again, such as a redirect that can't be followed. */
export const finalFailure = (call: Call, why: string): CallError => unanswered(NetworkError, call, why);

/** A failure of the connection, which may pass. */
export function connectionFailure(call: Call, error: unknown): CallError {
  const cause = call.redaction().error(error);
  const causes = causesOf(cause);
  const silence = explainSilence(causes);
  if (silence) return call.markRetryable(unanswered(TimeoutError, call, silence, cause));
  // fetch says only "fetch failed". The reason is at the end of the chain.
  const why = causes.findLast(({ message }) => message)?.message ?? '';
  // A transport may have time limits of its own.
  return call.markRetryable(
    cause.name === 'TimeoutError'
      ? unanswered(TimeoutError, call, why, cause)
      : unanswered(NetworkError, call, `network error: ${why}`, cause),
  );
}

export function timeoutFailure(call: Call, option: string, limit: number | false): CallError {
  return call.markRetryable(
    unanswered(TimeoutError, call, `no whole response within the ${option}, ${limit || 0} ms`),
  );
}

/** An error and those behind it. A user's chain of causes may be a circle. */
export function causesOf(error: unknown, depth = 0): (Error & { code?: unknown })[] {
  return error instanceof Error && depth < 9 ? [error, ...causesOf(error.cause, depth + 1)] : [];
}
