import { suggestion } from '../config/nearest.js';
import type { NamePool } from '../names/name-pool.js';
import { camelCase, memberName, plain, singular } from '../names/words.js';
import type { Parameter } from '../openapi/api.js';
import { mapRoute, pathKeysOf } from '../openapi/route.js';
import { scalarOf } from '../openapi/shape.js';
import { fieldsOf, isSingleValue } from '../paging/signs.js';
import type { Attribute } from './class-plan.js';
import { callsOf, entryOf, type Family } from './family.js';
import { identifying, likelySource } from './identifying.js';

/** How a record fills its path. */
export interface Address {
  /** The attribute for each parameter of the path, in order. */
  readonly names: readonly string[];
  /** Attributes that exist for the path only. */
  readonly params: readonly Attribute[];
  readonly id: string | false;
  /** The path names a record by a value that the call gives, and that the record may not hold. */
  readonly isExternal: boolean;
}

/** Tells a parameter from the attribute that has its name, as `{owner}` from the record's `owner`. */
function suffixOf({ key, shape, description = '' }: Parameter): string {
  if (/(id|name)$/i.test(key)) return 'Param';
  if (scalarOf(shape)?.kind === 'number' || /\bid\b/i.test(description)) return 'Id';
  return /\bname\b/i.test(description) ? 'Name' : 'Param';
}

/** The segment before each parameter of a path. */
function ownersOf(path: string): string[] {
  return mapRoute(path, () => '\0')
    .split('\0')
    .map((text) => singular(text.split('/').findLast(Boolean) ?? ''));
}

/** What the config says holds a parameter: an attribute, or the keys that lead to a nested value. */
function chosenHolder(
  key: string,
  family: Family,
  attributes: readonly Attribute[],
): Attribute | string[] | undefined {
  const entry = entryOf(family);
  const wanted = new Map(Object.entries(entry?.params ?? {})).get(key);
  if (!entry || wanted === undefined) return undefined;
  const readable = attributes.filter(({ isSendOnly }) => !isSendOnly);
  const attribute =
    readable.find((one) => one.key === wanted) ?? readable.find(({ name }) => name === wanted);
  const paths = fieldsOf(family.record)
    .filter(isSingleValue)
    .map(({ path }) => path);
  if (attribute ?? paths.includes(wanted)) return attribute ?? wanted.split('.');
  throw entry.mistake(['params', key], `the record has no "${wanted}"; ${suggestion(wanted, paths)}`);
}

/** The name that a parameter had in the run before, by its place in the path. */
function earlierName(index: number, family: Family): string | undefined {
  const names = callsOf(family).map(({ choice }) => {
    const { params, operation = '' } = choice.earlier?.method ?? {};
    // A method that was recovered from code has its path as Kyrie spells it, with those names.
    return params ? params.find(({ from }) => from === `path ${index}`)?.name : pathKeysOf(operation)[index];
  });
  return names.find(Boolean);
}

/** `userId` in a record is the `{userId}` of its path; `name` or `id` may well be another thing's. */
function parentHolder({ key }: Parameter, attributes: readonly Attribute[]): Attribute | undefined {
  return attributes.find(
    (one) =>
      one.required && scalarOf(one.shape) && plain(one.key) === plain(key) && /.s?id$/.test(plain(key)),
  );
}

export function addressOf(family: Family, attributes: readonly Attribute[], pool: NamePool): Address {
  const { path, parameters } = family.address.operation;
  const [keys, owners, entry] = [pathKeysOf(path), ownersOf(path), entryOf(family)];
  const stray = Object.keys(entry?.params ?? {}).find((key) => !keys.includes(key));
  if (entry && stray !== undefined)
    throw entry.mistake(['params', stray], `${path} has no {${stray}}; ${suggestion(stray, keys)}`);
  const params: Attribute[] = [];
  const byKey = new Map<string, string>();
  let id = family.hasItemPath ? undefined : attributes.find(({ name }) => name === 'id' && !family.find);
  let isExternal = family.hasItemPath;

  for (const parameter of parameters.filter((one) => one.in === 'path').toReversed()) {
    const { key, shape, description } = parameter;
    const from = `path ${keys.indexOf(key)}`;
    const isLast = family.hasItemPath && key === keys.at(-1);
    const chosen = chosenHolder(key, family, attributes);
    const guess = () => {
      const earlier = earlierName(keys.indexOf(key), family);
      const usual = isLast
        ? identifying(parameter, family, attributes)
        : parentHolder(
            parameter,
            attributes.filter((one) => one !== id),
          );
      return attributes.find(({ name }) => name === earlier) ?? usual;
    };
    const attribute = Array.isArray(chosen)
      ? undefined
      : (chosen ?? (pool.remembers(from) ? undefined : guess()));
    if (isLast) [id, isExternal] = [attribute, !attribute && !chosen];
    const own = memberName(key);
    const qualified = /^(id|name|key|slug|uuid|number)$/.test(own)
      ? camelCase(`${owners[keys.indexOf(key)] ?? ''} ${key}`)
      : '';
    const name =
      attribute?.name ??
      pool.claimFor(from, own === 'id' && !isLast ? '' : own, qualified, own + suffixOf(parameter));
    byKey.set(key, name);
    if (attribute) continue;
    const source = Array.isArray(chosen) ? chosen : likelySource(parameter, isLast, family, attributes);
    // A record's own name must never be taken from the path of a call that was about something else.
    const decorator = chosen && isLast ? 'Read' : 'Param';
    params.unshift({ name, key, from, shape, description, decorator, source, required: true });
  }
  return { names: keys.map((key) => byKey.get(key) ?? key), params, id: id?.name ?? false, isExternal };
}
