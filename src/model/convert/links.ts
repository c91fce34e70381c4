import { isList, isPlainObject, mapValues, type PlainObject } from '../../common/plain-object.js';
import { isReference } from '../identity.js';
import type { Plan } from '../plan.js';
import type { Scope } from '../scope.js';
import { recordsIn } from '../snapshot.js';
import { sealed } from './sealed.js';
import type { Outgoing, Transformer } from './transformer.js';

/** An object with a type and an id, as JSON:API's are. */
export const isLink = (value: unknown): value is PlainObject =>
  isPlainObject(value) && 'id' in value && 'type' in value;

const holdsLinks = (value: unknown): boolean => (isList(value) ? value.some(isLink) : isLink(value));

/** Wire data for class-transformer, with links and cycles sealed. A field with neither keeps its very value. */
export function withLinksSealed({ options }: Plan, wire: PlainObject, { shared }: Scope): PlainObject {
  const hasLinks = options.reference && isLink(wire);
  if (!hasLinks && !shared) return wire;
  return mapValues(wire, (value) =>
    (hasLinks ? holdsLinks(value) : shared?.cycles.areReachedFrom(value)) ? sealed(value) : value,
  );
}

/** `toPlain`, apart from the values that hold references. */
export function toPlainAroundLinks(transformer: Transformer, fields: PlainObject): Outgoing[] {
  const links = Object.keys(fields).filter((name) => recordsIn(fields[name]).some(isReference));
  const rest = mapValues(fields, (value, name) => (links.includes(name) ? null : value));
  return transformer
    .toPlain(rest)
    .map(([name, key, value]) => [name, key, links.includes(name) ? fields[name] : value]);
}
