import { STATUS_CODES } from 'node:http';
import { TimeoutError, type KyrieError } from '../common/errors.js';
import { HttpError, ValidationError } from '../common/http-errors.js';
import { isList, isObject, ownProperty } from '../common/plain-object.js';
import { messageReaders } from '../endpoint/refusal.js';

type Messages = Record<string, readonly string[]>;

/** What an application tells its caller of a call to another API that failed. */
export interface FailureAnswer {
  readonly body: { readonly statusCode: number; readonly message: string; readonly errors?: Messages };
  /** In seconds. */
  readonly retryAfter?: number | undefined;
}

function textsIn(value: unknown): unknown[] {
  return isList(value) || isObject(value) ? Object.values(value).flatMap(textsIn) : [value];
}

/**
 * `base` also takes whatever else the body said, which may be a stack trace. Only what the upstream listed as a
 * validation message is for the caller.
 */
function publicBase({ status, body, errors }: ValidationError): readonly string[] {
  const { base = [] } = errors;
  const isLocal = status === 0;
  if (isLocal) return base;
  const listed = new Set(
    textsIn(['errors', 'base', 'non_field_errors'].map((key) => ownProperty(body, key))),
  );
  return base.filter((message) => listed.has(message));
}

/** The body of a 409 may be the stored record, whose values would pass for messages. Only those under `errors` count. */
function listedFieldErrors(error: HttpError): Messages {
  const listed = new Set(textsIn(ownProperty(error.body, 'errors')));
  const { base, ...fields } = (listed.size > 0 && messageReaders.get(error)?.()) || {};
  return Object.fromEntries(
    Object.entries(fields).map(([name, messages]) => [name, messages.filter((each) => listed.has(each))]),
  );
}

function publicErrors(error: HttpError): Messages | undefined {
  const { url } = error.request;
  const host = URL.canParse(url) ? new URL(url).host : undefined;
  const withoutUpstream = (message: string): string =>
    message.replace(/\S+/g, (word) => (host && word.includes(`//${host}`) ? '[upstream]' : word));
  const all =
    error instanceof ValidationError
      ? { ...error.errors, base: publicBase(error) }
      : listedFieldErrors(error);
  const entries = Object.entries(all)
    .filter(([, messages]) => messages.length > 0)
    .map(([name, messages]) => [name, messages.map(withoutUpstream)] as const);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A refusal counts as a 422 whatever status it came with, such as Django's 400, or none from `validate`. */
function passedStatus(error: HttpError, pass: readonly number[]): number | undefined {
  return [error.status, ...(error instanceof ValidationError ? [422] : [])].find((each) =>
    pass.includes(each),
  );
}

const bodyFor = (statusCode: number): FailureAnswer['body'] => ({
  statusCode,
  message: STATUS_CODES[statusCode] ?? 'Error',
});

export function answerFor(error: KyrieError, pass: readonly number[]): FailureAnswer {
  const status = error instanceof HttpError && passedStatus(error, pass);
  if (!status) return { body: bodyFor(error instanceof TimeoutError ? 504 : 502) };
  const errors = publicErrors(error);
  return {
    body: { ...bodyFor(status), ...(errors && { errors }) },
    retryAfter: error.retryAfter === undefined ? undefined : Math.ceil(error.retryAfter / 1000),
  };
}
