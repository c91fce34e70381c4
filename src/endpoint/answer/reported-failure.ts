import { isObject } from '../../common/plain-object.js';
import { attributesIn, isDeclared } from '../../model/wire-shape.js';
import type { Candidate } from './candidate.js';
import { isEcho } from './echo.js';
import { deniesSuccess, failureFlags } from './failure-flags.js';

/** Whether an object that has a failure flag is a record all the same, such as a job with an `error` of its own. */
function isFlaggedRecord(
  { plan, data, id, echo, lacksEdits }: Candidate,
  flags: string[],
  isCreating: boolean,
): boolean {
  const areDeclared = flags.every((key) => isDeclared(plan, key));
  if (plan.ids.length > 0 && id !== 'absent') {
    return attributesIn(plan, data).some((each) => !plan.ids.includes(each)) && (areDeclared || !lacksEdits);
  }
  const keys = Object.keys(data);
  const isAllAttributes = keys.length > flags.length && keys.every((key) => isDeclared(plan, key));
  return areDeclared && !(isCreating && plan.ids.length > 0) && (isEcho(echo) || isAllAttributes);
}

/** Whether an answer reports a failure and is not the record. `data` is `body` without its envelope. */
export function reportsFailure(
  body: unknown,
  data: unknown,
  found: Candidate | undefined,
  isCreating: boolean,
): boolean {
  const isWrapped = isObject(body) && body !== data;
  if (isWrapped && Object.entries(body).some(deniesSuccess)) return true;
  if (!found) return [body, data].flat().some((each) => failureFlags(each).length > 0);
  // A record's own status may be "error". JSend's comes with a message or data.
  const isJsend = ['status', 'message', 'data'].some(
    (key) => key in found.data && !isDeclared(found.plan, key),
  );
  const flags = failureFlags(found.data).filter((key) => key !== 'status' || isJsend);
  const outerFlags =
    isWrapped && (found.id === 'absent' || found.lacksEdits) && failureFlags(body).length > 0;
  return outerFlags || (flags.length > 0 && !isFlaggedRecord(found, flags, isCreating));
}
