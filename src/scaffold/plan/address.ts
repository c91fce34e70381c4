import type { NamePool } from '../names/name-pool.js';
import { camelCase, memberName, plain, singular } from '../names/words.js';
import type { Parameter } from '../openapi/api.js';
import { mapRoute, pathKeysOf } from '../openapi/route.js';
import { scalarOf } from '../openapi/shape.js';
import type { Attribute } from './class-plan.js';
import type { Family } from './families.js';
import { identifying } from './identifying.js';

/** How a record fills its path. */
export interface Address {
  /** The attribute for each parameter of the path, in order. */
  readonly names: readonly string[];
  /** Attributes that exist for the path only. */
  readonly params: readonly Attribute[];
  readonly id: string | false;
  /** The path names a record by something that the record doesn't hold. */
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

export function addressOf(family: Family, attributes: readonly Attribute[], pool: NamePool): Address {
  const { path, parameters } = family.address.operation;
  const keys = pathKeysOf(path);
  const owners = ownersOf(path);
  const params: Attribute[] = [];
  const byKey = new Map<string, string>();
  let id = family.hasItemPath ? undefined : attributes.find(({ name }) => name === 'id' && !family.find);

  for (const parameter of parameters.filter((one) => one.in === 'path').toReversed()) {
    const { key, shape, description } = parameter;
    const isLast = family.hasItemPath && key === keys.at(-1);
    // `userId` in a record is the `{userId}` of its path; `name` or `id` may well be another thing's.
    const isSame = (one: Attribute) =>
      one !== id &&
      one.required &&
      scalarOf(one.shape) &&
      plain(one.key) === plain(key) &&
      /.s?id$/.test(plain(key));
    const attribute = isLast ? identifying(parameter, family, attributes) : attributes.find(isSame);
    if (isLast) id = attribute;
    const own = memberName(key);
    const qualified = /^(id|name|key|slug|uuid|number)$/.test(own)
      ? camelCase(`${owners[keys.indexOf(key)] ?? ''} ${key}`)
      : '';
    const name =
      attribute?.name ?? pool.claim(own === 'id' && !isLast ? '' : own, qualified, own + suffixOf(parameter));
    if (!attribute) params.unshift({ name, key, shape, description, decorator: 'Param', required: true });
    byKey.set(key, name);
  }
  const names = keys.map((key) => byKey.get(key) ?? key);
  return { names, params, id: id?.name ?? false, isExternal: family.hasItemPath && !id };
}
