import { isList, ownProperty, type PlainObject } from '../common/plain-object.js';
import { declaredType, isNestedClass } from '../model/convert/declared-type.js';
import { encodeValue } from '../model/convert/encode.js';
import { isReference } from '../model/identity.js';
import { planOf } from '../model/plan.js';
import { stateOf } from '../model/record-state.js';
import { recordsIn } from '../model/snapshot.js';
import type { Invocation } from './invocation.js';
import type { WrapContext } from './options.js';
import { parameterFor } from './parameters.js';

/** `params` are those that the path was filled from. */
export function wrapContext({ endpoint, plan, record }: Invocation, params: PlainObject): WrapContext {
  const references = [...new Set([...plan.byName.keys(), ...Object.keys(params)])].flatMap((name) => {
    const parameter = parameterFor(name, endpoint, plan);
    const type =
      declaredType(parameter, undefined) ??
      (isList(record?.[name]) || record?.[name] === null ? plan.transformer?.typeOf(name) : undefined);
    // A type that depends on the data shows only in the records that the attribute holds, or held.
    const values = [
      ownProperty(params, name),
      record?.[name],
      record && stateOf(record).baseline[plan.byName.get(name)?.index ?? -1],
    ];
    const refers =
      (isNestedClass(type) && planOf(type).options.reference) || recordsIn(values).some(isReference);
    return refers && !parameter.encode ? [parameter.wireName] : [];
  });
  // In a POST to a collection, an `id` in the path is a parent's.
  const id = record || endpoint.verb !== 'POST' ? plan.id : undefined;
  return { id: id && encodeValue(ownProperty(params, id.name), id), references };
}
