import { isList, isObject, type PlainObject } from '../common/plain-object.js';
import type { Plan } from './plan.js';

/** Whether an object would make a record with nothing in it. */
export function holdsNoAttribute({ isResource, attributes }: Plan, data: PlainObject): boolean {
  if (attributes.some(({ role, readKey }) => role !== 'param' && Object.hasOwn(data, readKey))) return false;
  return isResource && attributes.some(({ role }) => role !== 'param');
}

/** Whether data is no record itself, but has one just inside it. */
export function isEnvelope(plan: Plan, data: unknown): boolean {
  if (!isList(data) && !(isObject(data) && holdsNoAttribute(plan, data))) return false;
  return Object.values(data)
    .flat()
    .some((inner) => isObject(inner) && !holdsNoAttribute(plan, inner));
}
