import { plain, singular, wordsOf } from '../names/words.js';
import type { Parameter } from '../openapi/api.js';
import { propertyOf, scalarOf } from '../openapi/shape.js';
import type { Attribute } from './class-plan.js';
import { nounOf, type Family } from './family.js';

function canIdentify({ isSendOnly, shape }: Attribute): boolean {
  return (
    !isSendOnly && ['string', 'number', 'union', 'unknown'].includes(scalarOf(shape)?.kind ?? shape.kind)
  );
}

function namesRecord(word: string, { collection, schemaName = '' }: Family): boolean {
  const nouns = wordsOf(`${nounOf(collection)} ${schemaName}`);
  return (
    /^(item|resource|record|object)$/.test(word) ||
    nouns.some((one) => one.startsWith(singular(word)) || one.endsWith(word) || word.startsWith(one))
  );
}

/**
 * The attribute that the last parameter of an item's path stands for: `number` for `{issue_number}`. A wrong
 * guess would address another record, so there is none unless the names show it.
 */
export function identifying(
  parameter: Parameter,
  family: Family,
  attributes: readonly Attribute[],
): Attribute | undefined {
  const { key, shape, description = '' } = parameter;
  const scalars = attributes.filter(canIdentify);
  const named = (name: string) =>
    scalars.find((one) => one.key === name) ?? scalars.find((one) => plain(one.key) === plain(name));
  const noun = nounOf(family.collection);
  const isAboutRecord = (word: string) => namesRecord(word, family);
  const exact = named(key);
  if (exact) return exact;

  // `id_account` and `accountid` are `account_id`.
  const spelt = wordsOf(key)
    .join(' ')
    .replace(/^id (.+)/, '$1 id');
  const words = wordsOf(
    spelt.startsWith(plain(noun)) && !spelt.includes(' ')
      ? `${plain(noun)} ${spelt.slice(plain(noun).length)}`
      : spelt,
  );
  for (let split = 1; split < words.length; split++) {
    const rest = words.slice(split).join('');
    const match = named(rest) ?? (/^[ug]uid$/.test(rest) ? named('id') : undefined);
    if (match && words.slice(0, split).some(isAboutRecord)) return match;
  }
  if (plain(key) === 'id')
    return named(`${noun} id`) ?? named(`${family.schemaName ?? ''} id`) ?? named('uuid');

  // `/customers/{customer}` means the id or the name.
  if (!words.every(isAboutRecord)) return undefined;
  const [saysId, saysName] = [/\b(id|identifier)\b/i.test(description), /\bname\b/i.test(description)];
  if (saysName && !saysId) return named('name');
  const id = named('id');
  const isSameType = id && scalarOf(id.shape)?.kind === scalarOf(shape)?.kind;
  const isNoName = scalarOf(shape)?.kind === 'number' || scalarOf(shape)?.format === 'uuid';
  return isSameType && (saysId || isNoName || !named('name')?.required) ? id : undefined;
}

/**
 * Where a response is likely to hold a parameter that is no attribute. It is read only for a record whose call didn't
 * give the value, such as one from a list.
 */
export function likelySource(
  parameter: Parameter,
  isLast: boolean,
  family: Family,
  attributes: readonly Attribute[],
): string[] | undefined {
  const { key, shape } = parameter;
  const nested = attributes.find(
    (one) => /^meta(data)?$/.test(one.key) && scalarOf(propertyOf(one.shape, key)?.shape ?? one.shape),
  );
  if (nested) return [nested.key, key];
  if (!isLast) return undefined;
  const named = (pattern: RegExp) =>
    attributes.find(
      (one) =>
        canIdentify(one) &&
        pattern.test(plain(one.key)) &&
        (!scalarOf(shape) || scalarOf(one.shape)?.kind === scalarOf(shape)?.kind),
    );
  const [id, name] = [named(/^id$/) ?? named(/^([gsu]|[ug]u)id$/), named(/^name$/)];
  // Some APIs keep a whole path under `id`, whose last segment is the name.
  const isPath = /fully[- ]qualified|resource (id|uri|path)|\/\w+\//i.test(id?.description ?? '');
  const words = wordsOf(key);
  const last = words.at(-1)?.replace(/^id\d$/, 'id') ?? '';
  const meansId =
    /^(id|identifier|token|[gu]uid)$/.test(last) || words.every((word) => namesRecord(word, family));
  // `{branch}`, for a record that has a name and no id of any type.
  const isKnownByName =
    words.every((word) => namesRecord(word, family)) &&
    !attributes.some((one) => /^([gsu]|[ug]u)?id$|^(slug|key|code|number)$/.test(plain(one.key)));
  const holder =
    identifying(parameter, family, attributes) ??
    (last === 'id' ? undefined : named(new RegExp(`^${plain(last)}$`))) ??
    (meansId ? (isPath || isKnownByName ? name : id) : undefined);
  return holder && [holder.key];
}
