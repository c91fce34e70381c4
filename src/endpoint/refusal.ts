import type { Reply } from '../client/response/reply.js';
import { ValidationError, type HttpError } from '../common/http-errors.js';
import { attributeAt, groupMessages, place } from '../model/validation/place-problems.js';
import { problemsIn, problemsInBody, type Problem } from '../model/validation/problems-in-body.js';
import { attempt } from '../common/attempt.js';
import { optionsOf } from './endpoint.js';
import { labelOf, type Invocation } from './invocation.js';
import { fixedTarget } from './read-data.js';

export const isRefusal = ({ plan }: Invocation, status: number): boolean =>
  status === 422 || (optionsOf(plan).validationErrors?.statuses?.includes(status) ?? false);

/** The messages of a refusal, by attribute. Never empty. */
export function errorsIn(invocation: Invocation, reply: Reply): Record<string, string[]> {
  const { endpoint, record } = invocation;
  const linked = fixedTarget(invocation);
  const plan = linked?.isResource && !endpoint.options.payload ? linked : invocation.plan;
  const { wrap, validationErrors } = optionsOf(invocation.plan);
  const body = reply.jsonOrText();
  // A parser may meet a body that it wasn't written for, such as a proxy's.
  let problems: Problem[] = problemsIn(attempt(() => validationErrors?.parse?.(body)));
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

/** Gives a `ValidationError` its messages, and returns them. */
export function explain(
  invocation: Invocation,
  reply: Reply,
  failure: HttpError,
): Record<string, string[]> | undefined {
  return failure instanceof ValidationError ? (failure.errors = errorsIn(invocation, reply)) : undefined;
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
