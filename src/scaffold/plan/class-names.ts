import type { TypeNames } from '../names/type-names.js';
import { plain, singular, withoutFiller } from '../names/words.js';
import { nounOf, type Family } from './families.js';

export const isVersion = (segment: string): boolean => /^(api|rest|v?\d[\w.-]*)$/i.test(segment);

/** `Secret`, then `ActionSecret`, then `OrgActionSecret`. */
function namesFromPath(collection: readonly string[]): string[] {
  const nouns = collection.filter((segment) => !segment.includes('{}') && !isVersion(segment)).map(singular);
  const last = nouns.at(-1) ?? 'item';
  const qualified = nouns.slice(0, -1).map((_, index) => nouns.slice(-2 - index).join(' '));
  return [last, ...qualified, `${qualified.at(-1) ?? last} resource`];
}

/** `isFirst`: this is the class that stands for its schema, and not one for a further path that serves it. */
export function className(
  { record, schemaName, collection }: Family,
  isFirst: boolean,
  names: TypeNames,
): string {
  const fromPath = namesFromPath(collection);
  if (!isFirst) return names.claim(...fromPath.slice(fromPath.length > 2 ? 1 : 0));
  if (schemaName === undefined) return names.claim(...fromPath);
  const bare = withoutFiller(schemaName);
  const isClearer =
    plain(bare) !== plain(schemaName) &&
    plain(bare).endsWith(plain(nounOf(collection))) &&
    names.isFree(bare);
  return isClearer ? names.claim(bare) : names.claimFor({ ...record, name: schemaName });
}
