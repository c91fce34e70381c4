import { isObject, type PlainObject } from '../../common/plain-object.js';
import { isContainer } from '../../common/spelling.js';
import type { Plan } from '../../model/plan.js';
import { isDeclared } from '../../model/wire-shape.js';

const isFilled = (value: unknown): boolean =>
  isContainer(value) ? Object.values(value).some(isFilled) : !!value;

/** Whether a field says outright that the call failed, as `ok: false` does. */
export const deniesSuccess = ([key, value]: [string, unknown]): boolean =>
  /^(ok|(is_?)?success(ful)?|succeeded)$/i.test(key) && (value === false || value === 'false' || value === 0);

/** The keys with which a body reports a failure, whatever its status. */
export function failureFlags(body: unknown): string[] {
  return Object.entries(isObject(body) ? body : {})
    .filter(([key, value]) => {
      // JSend's way.
      if (key === 'status') return typeof value === 'string' && /^(error|fail(ed|ure)?)$/i.test(value);
      return deniesSuccess([key, value]) || (/^errors?$/i.test(key) && isFilled(value));
    })
    .map(([key]) => key);
}

/** The same for an object that may be a record. Its own status may be "error"; JSend's comes with a reason. */
export function recordFlags(plan: Plan, data: PlainObject): string[] {
  const isJsend = ['status', 'message', 'reason', 'data'].some(
    (key) => key in data && !isDeclared(plan, key),
  );
  return failureFlags(data).filter((key) => key !== 'status' || isJsend);
}
