import { describe } from '../../common/describe.js';
import { ParamError } from '../../common/errors.js';
import { isRecord, type Tracked } from '../../model/record-state.js';
import { unlessFailed } from '../failed-reads.js';

/** A record, or a function of signals that gives one, such as an input. */
export type RecordSource<Instance> = Instance | (() => Instance | null | undefined);

/** Reads a source. A function may have no record yet. */
export function recordFrom(source: unknown, caller: string): Tracked | undefined {
  const isFunction = typeof source === 'function';
  const value: unknown = isFunction ? unlessFailed(source as () => unknown) : source;
  if (isRecord(value)) return value;
  if (isFunction && (value === undefined || value === null)) return undefined;
  throw new ParamError(`${caller} takes a record, or a function that gives one, not ${describe(value)}`);
}
