import { nameFor } from '../../common/naming.js';
import { isList, own, setOwn } from '../../common/plain-object.js';
import { isNestedClass, declaredType } from '../convert/declared-type.js';
import { planOf, type Attribute, type Plan } from '../plan.js';
import type { Problem } from './problems-in-body.js';

const folded = (key: string): string => key.replace(/[_-]/g, '').toLowerCase();
const general = /^(base|nonfielderrors|all|root|schema|errors|)$/;
const envelopeSteps = ['data', 'attributes', 'relationships', 'body', 'query'];

/** The attribute for a wire key. Servers often report a field in another spelling than they take it in. */
export function attributeAt(plan: Plan, key: string): Attribute | undefined {
  const { attributes } = plan;
  return (
    attributes.find(({ writeKey }) => writeKey === key) ??
    attributes.find(({ readKey }) => readKey === key) ??
    attributes.find(({ name, writeKey }) => [name, writeKey].some((each) => folded(each) === folded(key)))
  );
}

/** The steps under their names in the classes. Keys inside free-form values stay as they are. */
function namesOf(path: readonly string[], plan: Plan | undefined, value: unknown): string[] {
  const [step, ...rest] = path;
  if (step === undefined || (rest.length === 0 && general.test(folded(step)))) return [];
  if (/^\d+$/.test(step))
    return [step, ...namesOf(rest, plan, isList(value) ? value[Number(step)] : undefined)];
  if (!plan) return [...path];
  const attribute = attributeAt(plan, step);
  const exposed = [...(plan.transformer?.wireNames ?? [])].find(([, key]) => key === step)?.[0];
  const name = attribute?.name ?? exposed ?? nameFor(step, plan.naming);
  const inner = own(value, name);
  const type = (attribute && declaredType(attribute, inner)) ?? plan.transformer?.typeOf(name);
  return [name, ...namesOf(rest, isNestedClass(type) ? planOf(type, plan.naming) : undefined, inner)];
}

export function groupMessages(entries: Iterable<readonly [string, string]>): Record<string, string[]> {
  const errors: Record<string, string[]> = {};
  const groups = new Map<string, Set<string>>();
  for (const [name, message] of entries)
    groups.set(name, (groups.get(name) ?? new Set<string>()).add(message));
  for (const [name, messages] of groups) setOwn(errors, name, [...messages]);
  return errors;
}

/** Where a server's problem belongs: an attribute's dotted path, or `base`, with the field in the message. */
export function place(problem: Problem, plan: Plan, record: unknown, wrap: unknown): [string, string] {
  const { path, message, isGuess } = problem;
  // An attribute may itself be named `data` or `body`, so it counts as an envelope only before another one.
  const isEnvelope = (step: string): boolean => step === wrap || envelopeSteps.includes(step);
  const depth = path.findIndex((step) => !isEnvelope(step));
  const starts = Array.from({ length: (depth === -1 ? path.length : depth) + 1 }, (_, index) => index);
  const start = starts.findLast((index) => index < path.length && attributeAt(plan, path[index] ?? ''));
  const steps = path.slice(start ?? starts.length - 1);
  const [first = '', ...rest] = steps;
  if (start !== undefined) {
    return [namesOf(steps, plan, record).join('.') || (attributeAt(plan, first)?.name ?? ''), message];
  }
  const field = [first, ...rest].join('.');
  const needsNoField = isGuess || general.test(folded(field)) || message.includes(field);
  return ['base', needsNoField ? message : `${field}: ${message}`];
}
