import { isList, isObject, ownProperty, type PlainObject } from '../../common/plain-object.js';
import type { Plan } from '../../model/plan.js';
import { attributesIn, holdsId, isDeclared } from '../../model/wire-shape.js';
import type { Candidate } from './candidate.js';
import { isEcho } from './echo.js';
import { deniesSuccess, failureFlags, recordFlags } from './failure-flags.js';

/** Whether an object has an id, where its class has one, and an attribute besides that and its flags. */
const holdsMore = (plan: Plan, data: PlainObject, flags: string[]): boolean =>
  (plan.ids.length === 0 || holdsId(plan, data)) &&
  attributesIn(plan, data).some((each) => !plan.ids.includes(each) && !flags.includes(each.readKey));

/** Whether an object that has a failure flag is a record all the same, such as a job with an `error` of its own. */
function isFlaggedRecord(found: Candidate, flags: string[], status: number, isCreating: boolean): boolean {
  const { plan, data, id, echo, lacksEdits } = found;
  const areDeclared = flags.every((key) => isDeclared(plan, key));
  if (plan.ids.length === 0 || id === 'absent') {
    const keys = Object.keys(data);
    const isAllAttributes = keys.length > flags.length && keys.every((key) => isDeclared(plan, key));
    return (
      areDeclared &&
      !(isCreating && plan.ids.length > 0) &&
      (isEcho(echo) || (isAllAttributes && echo.sent === 0))
    );
  }
  // The id may be that of a request or a job.
  if (id === 'other' && !isEcho(echo)) return false;
  const isDenied = flags.some((key) => !isDeclared(plan, key) && deniesSuccess([key, data[key]]));
  if (isDenied) {
    const hasFieldErrors = plan.writable.some(({ writeKey }) => ownProperty(data.errors, writeKey));
    // Some servers give a record that they didn't store the id 0.
    const isUnstored = id === 'new' && (ownProperty(data, plan.id?.readKey ?? '') === 0 || echo.alike === 0);
    if (hasFieldErrors || isUnstored) return false;
  }
  return (id === 'new' && status === 201) || (holdsMore(plan, data, flags) && (areDeclared || !lacksEdits));
}

/** Whether a list has a failure in place of a record, or its envelope has one and it has no record. */
function listReportsFailure(plan: Plan, body: unknown, items: unknown[]): boolean {
  const objects = items.filter(isObject);
  const isRecord = (item: PlainObject): boolean => holdsMore(plan, item, failureFlags(item));
  return (
    objects.some((item) => failureFlags(item).length > 0 && !isRecord(item)) ||
    (failureFlags(body).length > 0 && !objects.some(isRecord))
  );
}

/** What an answer consists of. `data` is `body` without its envelope, and `found` the one object in that. */
export interface AnswerParts {
  readonly status: number;
  readonly body: unknown;
  readonly data: unknown;
  readonly found: Candidate | undefined;
}

/** Whether an answer reports a failure and is not the record. */
export function reportsFailure(
  plan: Plan,
  { status, body, data, found }: AnswerParts,
  isCreating: boolean,
): boolean {
  const isWrapped = isObject(body) && body !== data;
  if (isWrapped && Object.entries(body).some(deniesSuccess)) return true;
  if (!found) {
    return isList(data)
      ? listReportsFailure(plan, body, data)
      : [body, data].some((each) => failureFlags(each).length > 0);
  }
  const flags = recordFlags(plan, found.data);
  const outerFlags =
    isWrapped && (found.id === 'absent' || found.lacksEdits) && failureFlags(body).length > 0;
  return outerFlags || (flags.length > 0 && !isFlaggedRecord(found, flags, status, isCreating));
}
