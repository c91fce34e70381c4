import { attempt } from '../../common/attempt.js';
import { ParamError } from '../../common/errors.js';
import type { PlainObject } from '../../common/plain-object.js';
import type { Attribute, Plan } from '../plan.js';
import type { Tracked } from '../record-state.js';
import { toPlainAroundLinks } from './links.js';
import { guarded } from './scalars.js';
import type { Outgoing } from './transformer.js';

/** The fields after class-transformer's rules, where the class has any. */
export function outgoing(plan: Plan, fields: PlainObject): Outgoing[] {
  try {
    if (plan.transformer) return toPlainAroundLinks(plan.transformer, fields);
    return Object.entries(fields).map(([name, value]) => [name, name, value]);
  } catch (error) {
    const secret = plan.attributes.some((attribute) => attribute.secret);
    throw guarded({ label: plan.type.name, naming: plan.naming, secret }, error, ParamError, 'sent');
  }
}

/** A value for an attribute after class-transformer's rules, which may be written for a whole record only. */
export function transformedValue(plan: Plan, name: string, value: unknown): unknown {
  return attempt(() => outgoing(plan, { [name]: value }).find(([each]) => each === name)?.[2]) ?? value;
}

/** Whether class-transformer keeps an attribute that has a value from going out. */
export function isExcluded(record: Tracked, plan: Plan, { name }: Attribute): boolean {
  return plan.transformer !== undefined && !outgoing(plan, { ...record }).some(([each]) => each === name);
}
