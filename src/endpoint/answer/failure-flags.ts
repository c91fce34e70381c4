import { isObject } from '../../common/plain-object.js';
import { isContainer } from '../../common/spelling.js';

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
      if (key === 'status') return value === 'error' || value === 'fail';
      return deniesSuccess([key, value]) || (/^errors?$/i.test(key) && isFilled(value));
    })
    .map(([key]) => key);
}
