import { methodNamed, type FieldEntry, type MethodEntry, type Surface, type TypeEntry } from './surface.js';

const isLiteral = (member: string) => /^(['"\d-]|true$|false$)/.test(member);

/** The members of `type` that `other` doesn't allow. */
function beyond(type: readonly string[], other: readonly string[]): string[] {
  const kindOf = (member: string) =>
    /^['"]/.test(member) ? 'string' : /^[\d-]/.test(member) ? 'number' : 'boolean';
  const isAllowed = (member: string) =>
    other.includes(member) || (isLiteral(member) && other.includes(kindOf(member)));
  return other.includes('unknown') ? [] : type.filter((member) => !isAllowed(member));
}

/** A value that is given may take no less than before. One that is read may gain listed values, and nothing else. */
function typeChange(
  label: string,
  before: FieldEntry['type'],
  after: FieldEntry['type'],
  use: { isGiven: boolean; isRead: boolean },
): string[] {
  if (!before || !after) return [];
  const breaks =
    (use.isGiven && beyond(before, after).length > 0) ||
    (use.isRead && beyond(after, before).some((member) => !isLiteral(member) || !before.some(isLiteral)));
  return breaks ? [`${label} was ${before.join(' | ')}, and is now ${after.join(' | ')}`] : [];
}

function fieldChanges(
  labelOf: (name: string) => string,
  before: readonly FieldEntry[] = [],
  after: readonly FieldEntry[] = [],
  isRead = true,
): string[] {
  const [earlier, now] = [before, after].map((fields) => new Map(fields.map((field) => [field.name, field])));
  const changed = before.flatMap((old) => {
    const [label, field] = [labelOf(old.name), now?.get(old.name)];
    if (!field) return `${label} was removed`;
    if (!old.type) return [];
    if (field.readonly && !old.readonly) return `${label} is now read-only`;
    if (isRead && field.optional && !old.optional) return `${label} may now be absent`;
    return typeChange(label, old.type, field.type, { isGiven: !old.readonly, isRead });
  });
  // Names that were recovered from the code of an older folder come without these facts.
  const isKnown = before.every(({ type }) => type);
  const required = after.filter(({ name, required }) => isKnown && required && !earlier?.get(name)?.required);
  return [...changed, ...required.map(({ name }) => `${labelOf(name)} is now required`)];
}

function methodChanges(owner: TypeEntry, old: MethodEntry, method: MethodEntry | undefined): string[] {
  const label = `${owner.name}${old.static ? '.' : '#'}${old.name}`;
  if (!method) return [`${label} was removed`];
  const passed = ({ params = [] }: MethodEntry) => params.filter(({ readonly }) => !readonly);
  const isKnown = old.returns.includes('<') || old.returns === 'Action';
  return [
    ...(isKnown && old.returns !== method.returns
      ? [`${label} gave ${old.returns}, and now gives ${method.returns}`]
      : []),
    ...(old.items !== undefined && method.items === undefined ? [`${label} no longer walks pages`] : []),
    ...(old.params
      ? fieldChanges((name) => `the parameter ${name} of ${label}`, passed(old), passed(method), false)
      : []),
  ];
}

const isValue = ({ kind }: TypeEntry) => kind !== 'interface' && kind !== 'alias';

function changesOf(old: TypeEntry, type: TypeEntry | undefined): string[] {
  if (!type) return [`${old.name} was removed`];
  return [
    ...(isValue(old) && !isValue(type) ? [`${old.name} is now only a type`] : []),
    ...typeChange(old.name, old.type, type.type, { isGiven: true, isRead: false }),
    ...(old.fields ? fieldChanges((name) => `${old.name}.${name}`, old.fields, type.fields) : []),
    ...(old.methods ?? []).flatMap((method) =>
      methodChanges(old, method, methodNamed(type, method.name, method.static)),
    ),
  ];
}

/** What a caller of the earlier SDK may no longer be able to do, one sentence each. */
export function breakingChanges(before: Surface, after: Surface): string[] {
  const types = new Map(after.types.map((type) => [type.name, type]));
  return before.types.flatMap((old) => changesOf(old, types.get(old.name)));
}
