import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';

/** Checks a numeric option, which may be absent or turned off. */
export function checkNumber(name: string, value: unknown, least: number): void {
  if (value === undefined || value === false || (typeof value === 'number' && value >= least)) return;
  throw new DefinitionError(`${name} must be a number of at least ${least}, not ${describe(value)}`);
}

/** The error doesn't show the value, which may be a token. */
export function checkFunctions(name: string, given: unknown): void {
  if ([given].flat().every((value) => typeof value === 'function')) return;
  throw new DefinitionError(`${name} takes a function${name === 'auth' ? ', such as bearer(token)' : ''}`);
}
