import type { TypeNames } from '../names/type-names.js';
import { plain, singular, withoutFiller } from '../names/words.js';
import { pathKeysOf } from '../openapi/route.js';
import { nounOf, type Family } from './families.js';

export const isVersion = (segment: string): boolean => /^(api|rest|v?\d[\w.-]*)$/i.test(segment);

/** `Secret`, then `ActionSecret`, then `OrgActionSecret`. */
function namesFromPath({ collection, address, hasItemPath, find }: Family): string[] {
  const nouns = collection.filter((segment) => !segment.includes('{}') && !isVersion(segment)).map(singular);
  const last = nouns.at(-1) ?? 'item';
  const qualified = nouns.slice(0, -1).map((_, index) => nouns.slice(-2 - index).join(' '));
  const longest = qualified.at(-1) ?? last;
  const key = pathKeysOf(address.operation.path).at(-1);
  const distinct = hasItemPath
    ? `${longest} by ${key ?? ''}`
    : find && key === undefined
      ? `current ${longest}`
      : `${longest} resource`;
  return [last, ...qualified, distinct];
}

/** `isFirst`: this is the class that stands for its schema, and not one for a further path that serves it. */
export function className(family: Family, isFirst: boolean, names: TypeNames): string {
  const { record, schemaName, collection } = family;
  const fromPath = namesFromPath(family);
  if (!isFirst) return names.claim(...fromPath.slice(fromPath.length > 2 ? 1 : 0));
  if (schemaName === undefined) return names.claim(...fromPath);
  const bare = withoutFiller(schemaName);
  const isClearer =
    plain(bare) !== plain(schemaName) &&
    plain(bare).endsWith(plain(nounOf(collection))) &&
    names.isFree(bare);
  return isClearer ? names.claim(bare) : names.claimFor({ ...record, name: schemaName });
}
