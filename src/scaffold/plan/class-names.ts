import type { TypeNames } from '../names/type-names.js';
import { pascalCase, plain, singular, withoutFiller, wordsOf } from '../names/words.js';
import { pathKeysOf } from '../openapi/route.js';
import { isNamedAfterPath, nounOf, type Family } from './family.js';
import type { Resource } from './resource.js';

export const isVersion = (segment: string): boolean => /^(api|rest|v?\d[\w.-]*)$/i.test(segment);

const nounsOf = ({ collection }: Family) =>
  collection.filter((segment) => !segment.includes('{}') && !isVersion(segment)).map(singular);

/** `Secret`, then `ActionSecret`, then `OrgActionSecret`. */
function namesFromPath(family: Family): string[] {
  const { address, hasItemPath, find } = family;
  const nouns = nounsOf(family);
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

/** Whether the schema is named after the path, which may abbreviate it, as `/repos` does. */
export function fitsPath(family: Family): boolean {
  const [bare, noun] = [withoutFiller(family.schemaName ?? ''), plain(nounOf(family.collection))];
  return isNamedAfterPath(family) || (noun.length > 2 && !bare.includes(' ') && bare.startsWith(noun));
}

/** The name of the class that stands for a schema. `found` holds the names of the schemas that have a `find`. */
export function className(family: Family, found: ReadonlySet<string | undefined>, names: TypeNames): string {
  const { schemaName, find, hasItemPath } = family;
  if (schemaName === undefined) return names.claim(...namesFromPath(family));
  const bare = withoutFiller(schemaName);
  const isClearer = plain(bare) !== plain(schemaName) && fitsPath(family) && !names.isChosen(schemaName);
  if (isClearer && names.isFree(bare)) return names.claim(bare);
  // The class that people call deserves the plain name more than a shorter view of it does.
  const taken = isClearer && find && hasItemPath ? names.takeOver(bare, found) : undefined;
  return taken ?? names.claimFor({ name: schemaName });
}

/** The name of a class for a further path that serves the schema of `first`. */
export function furtherClassName(family: Family, first: Resource, names: TypeNames): string {
  const { name } = first.plan;
  const [[scope, ...rest], [firstScope = '', ...firstRest]] = [nounsOf(family), nounsOf(first.family)];
  const mentions = (word: string) => wordsOf(name).some((one) => one.startsWith(word));
  // `/repos/{repo}/runners` beside `/orgs/{org}/runners`.
  const isOtherScope =
    scope !== undefined &&
    rest.length > 0 &&
    rest.join() === firstRest.join() &&
    ![scope, firstScope].some(mentions);
  const isLegacy = family.address.operation.deprecated && !first.family.address.operation.deprecated;
  const fromPath = namesFromPath(family);
  return names.claim(
    ...(isLegacy ? [`Legacy${name}`] : []),
    ...(isOtherScope ? [pascalCase(scope) + name.replace(/Response$/, '')] : []),
    ...fromPath.slice(fromPath.length > 2 ? 1 : 0),
  );
}
