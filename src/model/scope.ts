import { tick } from '../common/clock.js';
import type { PlainObject } from '../common/plain-object.js';
import { bindingToLend, type Plan } from './plan.js';
import type { Binding } from './record-state.js';
import { SharedRecords } from './shared-records.js';

/** What a record takes over from the call that loads it, and hands on to the records inside it. */
export interface Scope {
  readonly binding: Binding | undefined;
  /** Values for `@Param` attributes. */
  readonly params: PlainObject;
  /** Equal for equal reads. A write's answer and pushed data have none. */
  readonly request: string | undefined;
  /** When the request was sent. */
  readonly sentAt: number;
  /** Set where a user's function has made the data, which may then hold an object several times. */
  readonly shared: SharedRecords | undefined;
}

export function scopeFor(
  plan: Plan,
  binding: Binding | undefined,
  params: PlainObject,
  request?: string,
): Scope {
  return { binding: bindingToLend(plan, binding), params, request, sentAt: tick(), shared: undefined };
}

/** The scope for data that a user gives, which may hold an object several times. */
export function scopeForGiven(plan: Plan, binding: Binding | undefined, params: PlainObject): Scope {
  return {
    binding: bindingToLend(plan, binding),
    params,
    request: undefined,
    sentAt: tick(),
    shared: new SharedRecords(),
  };
}
