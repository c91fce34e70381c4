import { shorten } from '../../common/describe.js';
import { NetworkError, TimeoutError, type CallError, type CallFailure } from '../../common/errors.js';
import { errorClassFor, ValidationError, type HttpError } from '../../common/http-errors.js';
import { parseJson, stringifyJson } from '../../common/json.js';
import { readPath } from '../../common/plain-object.js';
import type { Redaction } from '../../logging/redaction.js';
import type { Call } from '../call.js';
import type { Reply } from './reply.js';

const longestPrinted = 1_000_000;

const reasonPaths = [
  ...['message', 'error_description', 'error.message', 'detail', 'error', 'title', 'message.0'],
  ...['errors.0.detail', 'errors.0.message', 'errors.0.title', 'errors.0', 'detail.0.msg'],
];

export function statusLine({ status, statusText }: Response, redaction: Redaction): string {
  return `${status} ${redaction.text(statusText)}`.trim();
}

function hiddenHeaders(headers: Headers, redaction: Redaction): Headers {
  const entries = Object.entries(redaction.headers(headers));
  // A replacement may hold characters that a header can't.
  return new Headers(
    entries.map(([name, value]): [string, string] => [name, value.replace(/[^\x20-\x7e\x80-\xff]/g, '*')]),
  );
}

function failureOf(call: Call, redaction: Redaction): CallFailure {
  const { method, url, headers } = call.lastRequest();
  const request = { method, url: redaction.text(url), headers: hiddenHeaders(headers, redaction) };
  return { request, duration: call.elapsed() };
}

export function unanswered(Failure: typeof CallError, call: Call, why: string, cause?: Error): CallError {
  const redaction = call.redaction();
  return new Failure(`${call.describe(redaction)} → ${why}`, { ...failureOf(call, redaction), cause });
}

/** Unlike a redirect that can't be followed, this may pass, so the call owns it and may retry. */
export function connectionFailure(call: Call, error: unknown): CallError {
  const cause = call.redaction().error(error);
  // fetch says only "fetch failed". The reason is at the end of the chain.
  let why = cause.message;
  for (let inner = cause.cause; inner instanceof Error; inner = inner.cause) why = inner.message || why;
  // A transport may have time limits of its own.
  return call.own(
    cause.name === 'TimeoutError'
      ? unanswered(TimeoutError, call, why, cause)
      : unanswered(NetworkError, call, `network error: ${why}`, cause),
  );
}

export function timeoutFailure(call: Call, option: string, limit: number | false): CallError {
  return call.own(unanswered(TimeoutError, call, `no whole response within the ${option}, ${limit || 0} ms`));
}

function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Math.ceil(Number(value) * 1000);
  // The oldest HTTP date format names no zone, and means GMT.
  const until = /^[a-z]{3}/i.test(value) ? Date.parse(value.replace(/(:\d\d \d{4})$/, '$1 GMT')) : NaN;
  // The server's clock may differ from ours.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return Number.isNaN(until) ? undefined : Math.max(0, until - now);
}

function reasonIn(body: unknown): string {
  if (body === undefined) return '';
  if (typeof body === 'string') return /<title>([^<]*)/i.exec(body)?.[1] ?? body;
  const reason = reasonPaths.map((path) => readPath(body, path)).find((found) => typeof found === 'string');
  return reason ?? stringifyJson(body);
}

/** The body as plain data, which a user's own parser may not give. `JSON.stringify` refuses a `bigint`. */
function plainBody(reply: Reply, printed: boolean): unknown {
  // A huge body is not worth decoding and redacting for a message.
  const size = reply.bytes?.length ?? 0;
  if (printed && size > longestPrinted) return `[${size} bytes]`;
  try {
    return parseJson(reply.text, printed ? String : BigInt);
  } catch {
    return reply.isEmpty ? undefined : reply.text;
  }
}

export function httpFailure(reply: Reply): HttpError {
  const { call, response } = reply;
  const { status, headers } = response;
  const redaction = call.redaction();
  const body = (printed: boolean): unknown =>
    (printed ? redaction : call.redaction({ filtered: false })).value(plainBody(reply, printed), true);
  const reason = shorten(reasonIn(body(true)).replace(/\s+/g, ' ').trim(), 300);
  const statusText = redaction.text(response.statusText);
  const outcome = statusLine(response, redaction) + (reason && reason !== statusText ? `: ${reason}` : '');
  const Failure = call.spec.invalidStatuses?.includes(status) ? ValidationError : errorClassFor(status);
  return call.own(
    new Failure(`${call.describe(redaction)} → ${outcome}`, {
      ...failureOf(call, redaction),
      response: { status, statusText, headers: hiddenHeaders(headers, redaction) },
      retryAfter: retryAfterOf(headers),
      body,
    }),
  );
}
