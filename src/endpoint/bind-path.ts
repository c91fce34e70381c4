import { percentEncode } from '../client/request/query.js';
import { isAbsolute } from '../client/request/url.js';
import { describe } from '../common/describe.js';
import { DefinitionError, ParamError } from '../common/errors.js';
import { rounded } from '../common/exact-number.js';
import type { PathParameter } from '../common/path-template.js';
import { isList, isObject, ownProperty, type PlainObject } from '../common/plain-object.js';
import { isConfirmed, knownValue, spellingsOf } from '../model/baseline.js';
import { isPersisted } from '../model/changes.js';
import type { Tracked } from '../model/record-state.js';
import type { Plan } from '../model/plan.js';
import { labelOf, type Invocation } from './invocation.js';
import { encodeParameter, joined, parameterFor } from './parameters.js';

/** A persisted record is addressed by the values that the server last knew, so a rename reaches the old address. */
export function addressValue(record: Tracked, plan: Plan, name: string): unknown {
  const attribute = plan.byName.get(name);
  const isKnown = attribute?.role === 'write' && isConfirmed(record, attribute);
  return (isKnown && isPersisted(record) ? knownValue(record, attribute) : undefined) ?? record[name];
}

function textFor(part: PathParameter, value: unknown, { endpoint, plan, record }: Invocation): string {
  const parameter = parameterFor(part.name, endpoint, plan);
  const attribute = plan.byName.get(part.name);
  const previous = record && attribute && ownProperty(spellingsOf(record), attribute.readKey);
  const wire = encodeParameter(value, parameter, previous);
  const refuse = (why: string): never => {
    throw new ParamError(`The path parameter "${part.name}" of ${endpoint.path} ${why}`);
  };
  if (wire === undefined || wire === null) refuse('is missing');
  const isText = /^(string|bigint|boolean)$/.test(typeof wire) || Number.isFinite(rounded(wire));
  if (!isText && !(parameter.style && (isList(wire) || isObject(wire)))) {
    refuse(`is ${describe(wire)}, which can't stand in a path`);
  }
  // A link is a URL already. Its optional parts, as in GitHub's `{?name,label}`, are left out (RFC 6570).
  if (part === endpoint.parts[0] && part.keepsSlashes && typeof wire === 'string' && isAbsolute(wire)) {
    return wire.replace(/\{[?&/#][^{}]*\}/g, '');
  }
  const escape = (text: string): string =>
    part.keepsSlashes ? text.split('/').map(percentEncode).join('/') : percentEncode(text);
  const text = joined(wire, parameter, escape).replace(/[ |]/g, percentEncode);
  if (text === '') refuse('is empty');
  // A URL parser would take these as steps, and so reach another resource.
  if (!part.inQuery && /(^|\/)(\.\.?(\/|$)|\/)/.test(text))
    refuse('is or holds ".", ".." or an empty segment');
  return text;
}

/** The path with its parameters filled in. */
export function bindPath(invocation: Invocation, values: PlainObject): string {
  const { endpoint, plan, record, passed } = invocation;
  let path = '';
  for (const part of endpoint.parts) {
    if (typeof part === 'string') {
      path += part;
      continue;
    }
    const { name } = part;
    const value = ownProperty(values, name);
    if (
      value === undefined &&
      record &&
      !(plan.byName.has(name) || name in record || name in Object(passed))
    ) {
      throw new DefinitionError(
        `${labelOf(invocation)}: the path parameter "${name}" has no source. ` +
          `Declare it as an attribute, with @Param() if it is for paths only, or pass it to the call.`,
      );
    }
    path += textFor(part, value, invocation);
  }
  return path;
}
