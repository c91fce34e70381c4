import type { Reply } from '../client/response/reply.js';
import { httpFailure } from '../client/response/http-failure.js';
import { ValidationError, type HttpError } from '../common/http-errors.js';
import { isList, isObject } from '../common/plain-object.js';
import type { Plan } from '../model/plan.js';
import { attributeAt, groupMessages, place } from '../model/validation/place-problems.js';
import { problemsIn, problemsInBody, type Problem } from '../model/validation/problems-in-body.js';
import { attempt } from '../common/attempt.js';
import { attributesIn, isDeclared } from '../model/wire-shape.js';
import { failureFlags } from './answer/failure-flags.js';
import { optionsOf } from './endpoint.js';
import { labelOf, type Invocation } from './invocation.js';
import { fixedTarget } from './read-data.js';

export const isRefusal = ({ plan }: Invocation, status: number): boolean =>
  status === 422 || (optionsOf(plan).validationErrors?.statuses?.includes(status) ?? false);

/** The class that a refusal's messages are about: that of a linked resource which is sent the passed parameters. */
function subjectOf(invocation: Invocation): Plan {
  const linked = fixedTarget(invocation);
  return linked?.isResource && !invocation.endpoint.options.payload ? linked : invocation.plan;
}

/** Whether a record's write makes a linked resource, whose refusal says nothing of the record. */
export const isAboutLinked = (invocation: Invocation): boolean =>
  !(invocation.record instanceof subjectOf(invocation).type);

/** What the user's `parse` finds. It may meet a body that it wasn't written for, such as a proxy's. */
export const parsedProblems = ({ plan }: Invocation, body: unknown): Problem[] =>
  problemsIn(attempt(() => optionsOf(plan).validationErrors?.parse?.(body))).filter(({ message }) => message);

/**
 * Whether the conventions find a message in a body whose status doesn't tell. Any record would pass for messages by
 * field, so one that `isRecord` must have them under a key such as `errors`.
 */
export function statesProblems(plan: Plan, body: unknown, isRecord: boolean | undefined): boolean {
  if (failureFlags(body).some((key) => !isDeclared(plan, key))) return true;
  if (
    isRecord ||
    !isObject(body) ||
    attributesIn(plan, body).some(({ readKey }) => typeof body[readKey] !== 'object')
  )
    return false;
  const isField = (key: string): boolean => attributeAt(plan, key) !== undefined;
  const lists = Object.entries(body).filter(
    ([key, value]) =>
      (isField(key) ? isList(value) : /error|violation|invalid|detail|message|issue|modelstate/i.test(key)) &&
      typeof value === 'object',
  );
  return problemsInBody(Object.fromEntries(lists), isField).length > 0;
}

/** The messages of a refusal, by attribute. Never empty. */
export function errorsIn(invocation: Invocation, reply: Reply): Record<string, string[]> {
  const { endpoint, record } = invocation;
  const plan = subjectOf(invocation);
  const { wrap } = optionsOf(invocation.plan);
  const body = reply.jsonOrText();
  let problems = parsedProblems(invocation, body);
  if (problems.length === 0) problems = problemsInBody(body, (key) => attributeAt(plan, key) !== undefined);
  const scrub = reply.scrubber();
  const placed = problems.map((problem) => place(problem, plan, record, endpoint.options.wrap ?? wrap));
  const messages = placed
    .map(([name, message]) => [name, scrub(message)] as const)
    .filter(([, text]) => text);
  return groupMessages(
    messages.length > 0 ? messages : [['base', `was refused with status ${reply.status}`]],
  );
}

/** Reads the messages of a failure that is no refusal, such as a 409, for Nest's filter. */
export const messageReaders = new WeakMap<HttpError, () => Record<string, string[]>>();

/** Gives a `ValidationError` its messages, and returns them. */
export function explain(
  invocation: Invocation,
  reply: Reply,
  failure: HttpError,
): Record<string, string[]> | undefined {
  if (failure instanceof ValidationError) return (failure.errors = errorsIn(invocation, reply));
  messageReaders.set(failure, () => errorsIn(invocation, reply));
  return undefined;
}

/** The error for a refusal that came with the status of a success. */
export function refusalError(invocation: Invocation, reply: Reply): HttpError {
  const failure = httpFailure(reply, ValidationError);
  explain(invocation, reply, failure);
  return failure;
}

/** The error for a record that `validate` refused. Its status is 0, as nothing was sent. */
export function localRefusal(invocation: Invocation, errors: Record<string, string[]>): ValidationError {
  const { verb, path } = invocation.endpoint;
  // The messages may quote secret values, so they are not printed.
  const message = `${labelOf(invocation)}: nothing was sent, as validation refused ${Object.keys(errors).join(', ')}`;
  const request = { method: verb, url: path, headers: new Headers() };
  const response = { status: 0, statusText: '', headers: new Headers() };
  return Object.assign(
    new ValidationError(message, { request, response, duration: 0, body: () => undefined }),
    { errors },
  );
}
