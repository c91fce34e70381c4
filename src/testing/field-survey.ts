import type { Reply } from '../client/response/reply.js';
import { attempt } from '../common/attempt.js';
import { isList, isObject, type PlainObject } from '../common/plain-object.js';
import type { SeenData } from '../endpoint/read-data.js';
import { isNestedClass, itemConversion, itemType } from '../model/convert/declared-type.js';
import { readAttributes, subtypeOf } from '../model/convert/decode.js';
import { flattened } from '../model/nested-keys.js';
import { conversionOf, planOf, type Attribute, type Conversion, type Plan } from '../model/plan.js';
import { scopeFor } from '../model/scope.js';
import { attributesIn, holdsId, holdsNoAttribute, isDeclared, isEnvelope } from '../model/wire-shape.js';

/** One place where a class and the API disagree. */
export interface Drift {
  /** The class's name. */
  readonly resource: string;
  /** The attribute's name, or the name on the wire where there is no attribute. */
  readonly field: string;
  /**
   * - `'undeclared'`: the API sends a field that the class lacks, or an envelope that `unwrap` doesn't open.
   * - `'missing'`: no response had the attribute.
   * - `'untyped-date'`: the attribute has no `type`, and every value of it was a date.
   */
  readonly kind: 'undeclared' | 'missing' | 'untyped-date';
}

type Visit = (plan: Plan, wire: PlainObject) => void;

/** What the responses so far had for one class. */
class Findings {
  hasSeenRecord = false;
  readonly undeclared = new Set<string>();
  readonly present = new Set<Attribute>();
  /** For the attributes whose text is not converted. */
  readonly holdsOnlyDates = new Map<Attribute, boolean>();
}

/** An API that makes up keys must not fill the memory. */
const mostUndeclared = 1000;

const datePattern =
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])([T ]\d\d:\d\d(:\d\d([.,]\d+)?)? ?(Z|UTC|[+-]\d\d(:?\d\d)?)?)?$/i;

const isFromWire = ({ role, writeOnly }: Attribute): boolean => role !== 'param' && !writeOnly;

/** Whether an attribute's text reaches the user as it came, and the user hasn't asked for that. */
function staysText(plan: Plan, attribute: Attribute, wire: PlainObject): boolean {
  if (attribute.type ?? attribute.decode) return false;
  if (!plan.transformer) return true;
  // Only running class-transformer's rules shows what they make of it.
  const alone = { [attribute.readKey]: wire[attribute.readKey] };
  const value = attempt(() => readAttributes(plan, alone, scopeFor(plan, undefined, {}))[attribute.index]);
  return [value].flat().some((item) => typeof item === 'string');
}

/** The keys under which an envelope holds its records. */
function envelopeKeys(plan: Plan, envelope: PlainObject): string[] {
  const isRecord = (item: unknown): boolean => isObject(item) && !holdsNoAttribute(plan, item);
  return Object.keys(envelope).filter(
    (key) => !isDeclared(plan, key) && [envelope[key]].flat().some(isRecord),
  );
}

/** Collects the fields of responses by class. */
export class FieldSurvey {
  private readonly findings = new Map<Plan, Findings>();
  /** The items of a list arrive one by one, and may share what they hold. */
  private readonly visited = new WeakMap<object, Plan[]>();

  add({ plan, data, reply, isWrite }: SeenData): void {
    // A queue, as related records may form long chains and cycles.
    const queue: [Plan, PlainObject][] = [];
    const visit: Visit = (declared, wire) => {
      const plans = this.visited.get(wire) ?? [];
      if (plans.includes(declared)) return;
      this.visited.set(wire, [...plans, declared]);
      queue.push([attempt(() => subtypeOf(declared, wire)) ?? declared, wire]);
    };
    for (const item of [data].flat().filter(isObject)) {
      if (isEnvelope(plan, item)) this.addUndeclared(plan, envelopeKeys(plan, item), reply);
      // A receipt such as `{"ok":true}` says nothing of the class.
      else if (!isWrite || !holdsNoAttribute(plan, item)) visit(plan, item);
    }
    for (const [owner, wire] of queue) {
      // The keys of a dictionary are values, and a class with no attributes takes every field.
      if (owner.valueType) nestedIn(conversionOf(owner, '', { label: '' }), Object.values(wire), visit);
      else if (owner.attributes.length > 0) this.addFields(owner, wire, reply, visit);
    }
  }

  private addFields(plan: Plan, wire: PlainObject, reply: Reply, visit: Visit): void {
    const isJsonApi = plan.isResource && /vnd\.api\+json/i.test(reply.contentType);
    const isField = (key: string): boolean =>
      wire[key] !== undefined && !(isJsonApi && /^(type$|\$)/.test(key));
    const keys = Object.keys(wire).filter(isField);
    const undeclared = keys.filter((key) => !isDeclared(plan, key));
    this.addUndeclared(plan, undeclared, reply);
    const findings = this.of(plan);
    // A record that is named by its id alone shows nothing of its other fields.
    findings.hasSeenRecord ||= !holdsId(plan, wire) || keys.length > plan.ids.length;
    const fields = flattened(plan, wire);
    for (const attribute of attributesIn(plan, wire)) {
      findings.present.add(attribute);
      noteDates(findings, plan, attribute, fields);
      const type = attribute.type ?? (() => plan.transformer?.typeOf(attribute.name));
      if (!attribute.decode) nestedIn({ ...attribute, type }, fields[attribute.readKey], visit);
    }
  }

  private addUndeclared(plan: Plan, keys: string[], reply: Reply): void {
    const { undeclared } = this.of(plan);
    for (const key of keys)
      if (undeclared.size < mostUndeclared && !undeclared.has(key)) undeclared.add(reply.redact(key));
  }

  report(): Drift[] {
    const lines = new Map<string, Drift>();
    for (const [plan, { hasSeenRecord, undeclared, present, holdsOnlyDates }] of this.findings) {
      const resource = plan.type.name;
      const add = (field: string, kind: Drift['kind']): unknown =>
        lines.set(`${resource} ${field} ${kind}`, { resource, field, kind });
      for (const key of undeclared) add(key, 'undeclared');
      for (const attribute of plan.attributes.filter(isFromWire)) {
        if (hasSeenRecord && !present.has(attribute)) add(attribute.name, 'missing');
        if (holdsOnlyDates.get(attribute)) add(attribute.name, 'untyped-date');
      }
    }
    return [...lines].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, drift]) => drift);
  }

  private of(plan: Plan): Findings {
    const findings = this.findings.get(plan) ?? new Findings();
    this.findings.set(plan, findings);
    return findings;
  }
}

function noteDates(
  { holdsOnlyDates }: Findings,
  plan: Plan,
  attribute: Attribute,
  fields: PlainObject,
): void {
  const values = [fields[attribute.readKey]].flat().filter((value) => (value ?? '') !== '');
  if (values.length === 0 || holdsOnlyDates.get(attribute) === false) return;
  const areDates = values.every((value) => typeof value === 'string' && datePattern.test(value));
  holdsOnlyDates.set(
    attribute,
    areDates && (holdsOnlyDates.has(attribute) || staysText(plan, attribute, fields)),
  );
}

/** Visits the objects in a value that become instances of a class. */
function nestedIn(conversion: Conversion, wire: unknown, visit: Visit): void {
  if (isList(wire)) {
    const each = itemConversion(conversion, wire);
    for (const item of wire) nestedIn(each, item, visit);
  } else if (isObject(wire)) {
    const type = itemType(attempt(() => conversion.type?.(wire)));
    if (isNestedClass(type)) visit(planOf(type, conversion.naming), wire);
  }
}
