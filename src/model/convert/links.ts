import { isList, isPlainObject, mapValues, type PlainObject } from '../../common/plain-object.js';
import { isReference } from '../identity.js';
import type { Plan } from '../plan.js';
import { recordsIn } from '../snapshot.js';
import type { Outgoing, Transformer } from './transformer.js';

// class-transformer walks every path through a value, which has no end among records that refer to one another.
// So links go around it.

function withoutLinked(value: unknown): unknown {
  if (isList(value)) return value.some(isLink) ? value.map(withoutLinked) : value;
  return isLink(value) ? { type: value.type, id: value.id } : value;
}

/** An object with a type and an id, as JSON:API's are. */
export const isLink = (value: unknown): value is PlainObject =>
  isPlainObject(value) && 'id' in value && 'type' in value;

/** Wire data in which each link has only its type and id. A field without links keeps its very value. */
export const withLinksCut = ({ options }: Plan, wire: PlainObject): PlainObject =>
  options.reference && isLink(wire) ? mapValues(wire, withoutLinked) : wire;

/** `toPlain`, apart from the values that hold references. */
export function toPlainAroundLinks(transformer: Transformer, fields: PlainObject): Outgoing[] {
  const links = Object.keys(fields).filter((name) => recordsIn(fields[name]).some(isReference));
  const rest = mapValues(fields, (value, name) => (links.includes(name) ? null : value));
  return transformer
    .toPlain(rest)
    .map(([name, key, value]) => [name, key, links.includes(name) ? fields[name] : value]);
}
