import { shorten } from '../common/describe.js';
import { NetworkError, TimeoutError, type CallFailure } from '../common/errors.js';
import { errorClassFor, ValidationError, type HttpError } from '../common/http-errors.js';
import { parseJson, stringifyJson } from '../common/json.js';
import { readPath } from '../common/plain-object.js';
import type { Redaction } from '../logging/redaction.js';
import type { Call } from './call.js';
import type { Reply } from './reply.js';

const reasonPaths = [
  ...['message', 'error_description', 'error.message', 'detail', 'error', 'title', 'message.0'],
  ...['errors.0.detail', 'errors.0.message', 'errors.0.title', 'errors.0', 'detail.0.msg'],
];

export function statusLine({ status, statusText }: Response): string {
  return `${status} ${statusText}`.trim();
}

function hiddenHeaders(headers: Headers, redaction: Redaction): Headers {
  const entries = Object.entries(redaction.headers(headers));
  // A replacement may hold characters that a header can't.
  return new Headers(
    entries.map(([name, value]): [string, string] => [name, value.replace(/[^\x20-\x7e\x80-\xff]/g, '*')]),
  );
}

function failureOf(call: Call, redaction: Redaction): CallFailure {
  const { url, headers } = call.lastRequest();
  const request = {
    method: call.spec.method,
    url: redaction.text(url),
    headers: hiddenHeaders(headers, redaction),
  };
  return { request, duration: call.elapsed() };
}

export function networkFailure(call: Call, why: string, cause?: Error): NetworkError {
  const redaction = call.redaction();
  return call.own(
    new NetworkError(`${call.describe(redaction)} → ${why}`, { ...failureOf(call, redaction), cause }),
  );
}

export function connectionFailure(call: Call, error: unknown): NetworkError {
  const cause = call.redaction().error(error);
  // fetch says only "fetch failed". The reason is at the end of the chain.
  let why = cause.message;
  for (let inner = cause.cause; inner instanceof Error; inner = inner.cause) why = inner.message || why;
  return networkFailure(call, `network error: ${why}`, cause);
}

export function timeoutFailure(call: Call): TimeoutError {
  const { totalTimeout } = call.settings;
  // A timer may fire a little early by the clock that measures the call.
  const isTotal = totalTimeout && performance.now() - call.createdAt >= totalTimeout - 5;
  const limit = isTotal ? `totalTimeout, ${totalTimeout}` : `timeout, ${call.timeout || 0}`;
  const redaction = call.redaction();
  const message = `${call.describe(redaction)} → no whole response within the ${limit} ms`;
  return call.own(new TimeoutError(message, failureOf(call, redaction)));
}

function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Math.ceil(Number(value) * 1000);
  // The oldest HTTP date format names no zone, and means GMT.
  const until = /^[a-z]{3}/i.test(value) ? Date.parse(value.replace(/(:\d\d \d{4})$/, '$1 GMT')) : NaN;
  return Number.isNaN(until) ? undefined : Math.max(0, until - Date.now());
}

function reasonIn(body: unknown): string {
  if (body === undefined) return '';
  if (typeof body === 'string') return /<title>([^<]*)/i.exec(body)?.[1] ?? body;
  const reason = reasonPaths.map((path) => readPath(body, path)).find((found) => typeof found === 'string');
  return reason ?? stringifyJson(body);
}

/** The body as plain data. A user's own parser may give anything. */
function plainBody(reply: Reply): unknown {
  try {
    return parseJson(reply.text);
  } catch {
    return reply.isEmpty ? undefined : reply.text;
  }
}

export function httpFailure(reply: Reply): HttpError {
  const { call, response } = reply;
  const { status, headers } = response;
  const redaction = call.redaction();
  const body = (printed: boolean): unknown =>
    (printed ? redaction : call.redaction({ filtered: false })).value(plainBody(reply), true);
  const reason = shorten(reasonIn(body(true)).replace(/\s+/g, ' ').trim(), 300);
  const statusText = redaction.text(response.statusText);
  const outcome =
    redaction.text(statusLine(response)) + (reason && reason !== statusText ? `: ${reason}` : '');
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
