import type { NamePool } from '../names/name-pool.js';
import { camelCase, memberName, plain, singular, wordsOf } from '../names/words.js';
import type { Parameter } from '../openapi/api.js';
import { mapRoute, pathKeysOf } from '../openapi/route.js';
import { scalarOf } from '../openapi/shape.js';
import type { Attribute } from './class-plan.js';
import { nounOf, type Family } from './families.js';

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

/** The attribute that the last parameter of an item's path stands for: `number` for `{issue_number}`. */
function identifying(
  { key, shape }: Parameter,
  family: Family,
  attributes: readonly Attribute[],
): Attribute | undefined {
  const scalars = attributes.filter(
    (one) =>
      !one.isSendOnly &&
      /^(string|number)$/.test(
        scalarOf(one.shape)?.kind ?? one.shape.kind.replace(/union|unknown/, 'string'),
      ),
  );
  const named = (name: string) =>
    scalars.find((one) => one.key === name) ?? scalars.find((one) => plain(one.key) === plain(name));
  const noun = nounOf(family.collection);
  const nouns = wordsOf(`${noun} ${family.schemaName ?? ''}`);
  const isAboutRecord = (word: string) =>
    nouns.some((one) => one.startsWith(singular(word)) || one.endsWith(word) || word.startsWith(one));
  const words = wordsOf(key);
  const exact = named(key);
  if (exact) return exact;
  for (let split = 1; split < words.length; split++) {
    const match = named(words.slice(split).join(''));
    if (match && words.slice(0, split).some(isAboutRecord)) return match;
  }
  if (plain(key) === 'id')
    return named(`${noun} id`) ?? named(`${family.schemaName ?? ''} id`) ?? named('uuid');
  // `/customers/{customer}` means the id, unless their types differ.
  const id = named('id');
  return id &&
    words.every(isAboutRecord) &&
    scalarOf(id.shape)?.kind === scalarOf(shape)?.kind &&
    !named('name')?.required
    ? id
    : undefined;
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
    const name = attribute?.name ?? pool.claim(own === 'id' && !isLast ? '' : own, qualified, `${own}Param`);
    if (!attribute) params.unshift({ name, key, shape, description, decorator: 'Param', required: true });
    byKey.set(key, name);
  }
  const names = keys.map((key) => byKey.get(key) ?? key);
  return { names, params, id: id?.name ?? false, isExternal: family.hasItemPath && !id };
}
