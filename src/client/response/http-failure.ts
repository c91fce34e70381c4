import { shorten } from '../../common/describe.js';
import { errorClassFor, ValidationError, type HttpError } from '../../common/http-errors.js';
import { parseJson, stringifyJson } from '../../common/json.js';
import { isList, readPath } from '../../common/plain-object.js';
import { failureOf, hiddenHeaders, statusLine } from './failures.js';
import type { Reply } from './reply.js';
import { retryAfterOf } from './retry-after.js';

const longestPrinted = 1_000_000;

const reasonPaths = [
  ...['message', 'error_description', 'error.message', 'detail', 'error', 'title'],
  ...['errors.0.detail', 'errors.0.message', 'errors.0.title', 'errors.0', 'detail.0.msg'],
];

function reasonIn(body: unknown): string {
  if (body === undefined) return '';
  if (typeof body === 'string') return /<title>([^<]*)/i.exec(body)?.[1] ?? body;
  // Nest lists its reasons here, beside an `error` that only repeats the status.
  const messages = readPath(body, 'message');
  if (isList(messages) && typeof messages[0] === 'string')
    return messages.filter((each) => typeof each === 'string').join('; ');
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

/** The error for a reply whose status counts as a failure. */
export function httpFailure(reply: Reply, errorClass?: typeof HttpError): HttpError {
  const { call, response } = reply;
  const { status, headers } = response;
  const redaction = call.redaction();
  const body = (printed: boolean): unknown =>
    (printed ? redaction : call.redaction({ filtered: false })).value(plainBody(reply, printed), true);
  const reason = shorten(reasonIn(body(true)).replace(/\s+/g, ' ').trim(), 300);
  const statusText = redaction.text(response.statusText);
  const outcome = statusLine(response, redaction) + (reason && reason !== statusText ? `: ${reason}` : '');
  const Failure =
    errorClass ?? (call.spec.invalidStatuses?.includes(status) ? ValidationError : errorClassFor(status));
  // The refusal may be the earlier attempt's doing, as where it changed the version that If-Match names.
  const isInDoubt =
    reply.followsLostAttempt &&
    status >= 400 &&
    status < 500 &&
    !/^(GET|HEAD|OPTIONS)$/.test(call.spec.method);
  const warning = isInDoubt ? ' (an earlier attempt got no clear answer, and may have been carried out)' : '';
  return call.markRetryable(
    new Failure(`${call.describe(redaction)} → ${outcome}${warning}`, {
      ...failureOf(call, redaction),
      response: { status, statusText, headers: hiddenHeaders(headers, redaction) },
      retryAfter: retryAfterOf(headers),
      followsLostAttempt: reply.followsLostAttempt,
      body,
    }),
  );
}
