import { ParamError } from '../common/errors.js';
import { isList, ownProperty, setOwn, type PlainObject } from '../common/plain-object.js';

export interface Outgoing {
  readonly type: string;
  /** The id in the call's path. */
  readonly id: unknown;
  /** The keys of the relationships. Their values can't tell them from attributes. */
  readonly relationships: readonly string[];
}

const textOf = (id: unknown): string | undefined =>
  typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint' ? String(id) : undefined;

function identifierOf(value: unknown, key: string): PlainObject {
  const [type, id] = [ownProperty(value, 'type'), textOf(ownProperty(value, 'id'))];
  if (typeof type === 'string' && id !== undefined) return { type, id };
  throw new ParamError(`The relationship "${key}" must hold records of classes that have jsonApi()`);
}

function linkageOf(value: unknown, key: string): unknown {
  if (isList(value)) return value.map((item) => identifierOf(item, key));
  return value === null ? null : identifierOf(value, key);
}

const unlessEmpty = (fields: PlainObject): PlainObject | undefined =>
  Object.keys(fields).length > 0 ? fields : undefined;

/** A payload as a document with one resource. */
export function writeDocument({ id, $meta: meta, ...fields }: PlainObject, outgoing: Outgoing): PlainObject {
  const [attributes, relationships]: [PlainObject, PlainObject] = [{}, {}];
  for (const [key, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    if (outgoing.relationships.includes(key)) setOwn(relationships, key, { data: linkageOf(value, key) });
    else setOwn(attributes, key, value);
  }
  return {
    data: {
      type: outgoing.type,
      id: textOf(id ?? outgoing.id),
      attributes: unlessEmpty(attributes),
      relationships: unlessEmpty(relationships),
      meta,
    },
  };
}
