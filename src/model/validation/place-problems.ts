import { shorten } from '../../common/describe.js';
import { nameFor } from '../../common/naming.js';
import { isList, ownProperty, setOwn } from '../../common/plain-object.js';
import { isNestedClass, declaredType } from '../convert/declared-type.js';
import { withFlatKey } from '../nested-keys.js';
import { conversionOf, planOf, type Attribute, type Plan } from '../plan.js';
import type { Problem } from './problems-in-body.js';

const folded = (key: string): string => key.replace(/[_-]/g, '').toLowerCase();
const general = /^(base|nonfielderrors|all|root|schema|errors|)$/;
/** No form is nested deeper, and the work on a path grows with the square of its length. */
const mostSteps = 32;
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
  const [step, ...rest] = plan ? withFlatKey(plan, path) : path;
  if (step === undefined || (rest.length === 0 && general.test(folded(step)))) return [];
  if (/^\d+$/.test(step) && !plan?.valueType)
    return [step, ...namesOf(rest, plan, isList(value) ? value[Number(step)] : undefined)];
  if (!plan) return [...path];
  const attribute = attributeAt(plan, step);
  const exposed = [...(plan.transformer?.wireNames ?? [])].find(([, key]) => key === step)?.[0];
  const name = plan.valueType ? step : (attribute?.name ?? exposed ?? nameFor(step, plan.naming));
  const inner = ownProperty(value, name);
  const type = declaredType(conversionOf(plan, name, { label: '' }), inner) ?? plan.transformer?.typeOf(name);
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

/** The attribute that a message starts with in words, as Rails' "Due date must be later" does. It leaves out "id". */
function attributeInWords(plan: Plan, message: string): Attribute | undefined {
  const words = message.split(' ', 6);
  const starts = words.map((_, index) => words.slice(0, words.length - index).join(''));
  return [...starts, ...starts.map((start) => `${start}id`)]
    .map((key) => attributeAt(plan, key))
    .find(Boolean);
}

/** Where a server's problem belongs: an attribute's dotted path, or `base`, with the field in the message. */
export function place(problem: Problem, plan: Plan, record: unknown, wrap: unknown): [string, string] {
  const { message, isGuess } = problem;
  const named = isGuess && problem.path.length === 1 && attributeInWords(plan, message);
  if (named) return [named.name, message];
  const path = problem.path.slice(0, mostSteps);
  const attributeFrom = (index: number): Attribute | undefined =>
    attributeAt(plan, withFlatKey(plan, path.slice(index))[0] ?? '');
  // An attribute may itself be named `data` or `body`, so it counts as an envelope only before another one.
  const isEnvelope = (step: string): boolean => step === wrap || envelopeSteps.includes(step);
  const depth = path.findIndex((step) => !isEnvelope(step));
  const starts = Array.from({ length: (depth === -1 ? path.length : depth) + 1 }, (_, index) => index);
  const start = starts.findLast((index) => index < path.length && attributeFrom(index));
  const steps = path.slice(start ?? starts.length - 1);
  if (start !== undefined) {
    return [namesOf(steps, plan, record).join('.') || (attributeFrom(start)?.name ?? ''), message];
  }
  const field = shorten(steps.join('.'), 200);
  const needsNoField = isGuess || general.test(folded(field)) || message.includes(field);
  return ['base', needsNoField ? message : `${field}: ${message}`];
}
