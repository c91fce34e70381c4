import { isList, isObject } from '../../common/plain-object.js';
import { planFor } from '../plan.js';
import type { Tracked } from '../record-state.js';
import { groupMessages } from './place-problems.js';
import { problemsIn, type Problem } from './problems-in-body.js';

/** A schema of Zod, Valibot, ArkType or another library that follows standardschema.dev. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** Given the record. Returns nothing, messages by attribute, or class-validator's errors; or a promise of them. */
export type ValidateFunction = { validate(record: object): unknown }['validate'];

export type Validator = StandardSchema | ValidateFunction;

const stepOf = (step: unknown): string => String(isObject(step) ? step.key : step);

function problemsOf(result: unknown, path: readonly string[] = []): Problem[] {
  if (result === false) return [{ path, message: 'is invalid' }];
  if (typeof result === 'string') return result ? [{ path, message: result }] : [];
  if (!isList(result)) return problemsIn(result, path);
  return result.flatMap((item) => {
    if (!isObject(item)) return problemsOf(item, path);
    if (typeof item.message === 'string') {
      return { path: isList(item.path) ? item.path.map(stepOf) : path, message: item.message };
    }
    // class-validator's shape.
    const inner = typeof item.property === 'string' ? [...path, item.property] : path;
    const messages = isObject(item.constraints) ? Object.values(item.constraints) : [];
    return problemsOf([...messages, item.children], inner);
  });
}

async function verdictOf(validator: Validator, record: Tracked): Promise<unknown> {
  if (!('~standard' in validator)) return validator(record);
  const names = planFor(record).attributes.map(({ name }) => name);
  const values = Object.fromEntries(names.flatMap((name) => (name in record ? [[name, record[name]]] : [])));
  const result = await validator['~standard'].validate(values);
  return isObject(result) ? result.issues : undefined;
}

/** The record's errors, or `undefined` where it is valid. The validator starts at once, on the present values. */
export async function validate(
  validator: Validator,
  record: Tracked,
): Promise<Record<string, string[]> | undefined> {
  const problems = problemsOf(await verdictOf(validator, record));
  if (problems.length === 0) return undefined;
  return groupMessages(problems.map(({ path, message }) => [path.join('.') || 'base', message]));
}
