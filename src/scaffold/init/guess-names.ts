import { isReservedType, isUnusableType } from '../names/reserved-types.js';
import { camelCase, pascalCase, plain, singular, wordsOf } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { pathKeysOf } from '../openapi/route.js';
import { itemsOf } from '../openapi/shape.js';
import { isVersion } from '../plan/class-names.js';
import type { ClassPlan, Endpoint } from '../plan/class-plan.js';
import { nounOf } from '../plan/family.js';
import type { Plans } from '../plan/plan-classes.js';
import type { Resource } from '../plan/resource.js';
import { roles } from '../surface/surface.js';
import type { Guesses } from './guesses.js';

/** Words that start what a framework adds to a thing's name, as in `HeroPublicWithTeam` and `IssueBean`. */
const viewWord =
  /^(public|representation|bean|base|with|dto|response|read|out|output|details?|detailed|full|model|resource|entity|compact|instance|json|vo|view|schema|serializer|object|summary|simple|retrieve|envelope|wrapper|info|hal|get|in|db|\d+|v\d+)$/;
const openingWord = /^(get|create|full|public|simple|objs|patched|inline|read|api\d*)$/;

/** Go, Java and .NET put a package before a schema's name, as in `controllers.Advisory`. */
function withoutNamespace(name: string, schemaName = ''): string {
  const [own = '', ...namespace] = schemaName.split('.').reverse();
  const isQualified = namespace.some((part) => plain(part) !== '' && plain(name).startsWith(plain(part)));
  return isQualified && /^\p{L}/u.test(own) && !plain(own).startsWith(plain(name)) ? pascalCase(own) : name;
}

/** What people call the records of a resource. */
function plainNameOf({ plan, family }: Resource): string {
  const name = withoutNamespace(plan.name, family.schemaName);
  const noun = wordsOf(nounOf(family.collection));
  if (/^Api[A-Z]/.test(name) && isReservedType(name.slice(3))) return name.slice(3);
  const words = wordsOf(name.replace(/(?<=[^\dV])\d+$/, ' $&'));
  const isOwn = (word: string) =>
    noun.includes(singular(word)) || (word.length > 3 && noun.join('').includes(word));
  const first = words.findIndex((word) => isOwn(word) || !openingWord.test(word) || word === 'api');
  const last = words.findLastIndex(isOwn);
  const end = words.findIndex(
    (word, index) =>
      index > Math.max(first, last) &&
      viewWord.test(word) &&
      (word === 'with' ||
        words.slice(index).every((one) => viewWord.test(one)) ||
        words[index + 1] === 'with'),
  );
  const core = words.slice(first, end === -1 ? undefined : end);
  if (first === -1 || core.every((word) => viewWord.test(word) && !isOwn(word)))
    return pascalCase(noun.join(' '));
  // A schema such as `sshKeys` is named after the collection.
  const isPlural =
    /^\p{Ll}[^.]*$/u.test(family.schemaName ?? '') && isOwn(core.at(-1) ?? '') && family.hasItemPath;
  const spelt = isPlural ? singular(core.join(' ')) : core.join(' ');
  // The name's own letters keep their case, as in `APIService`.
  const at = name.toLowerCase().indexOf(plain(spelt));
  const kept = at === -1 ? '' : name.slice(at, at + plain(spelt).length);
  return /^\p{Lu}/u.test(kept) ? kept : pascalCase(spelt);
}

/** `ips` is too short to tell from `dns`, unless the envelope or the path has it as `ip`. */
function ownNounOf({ family: { collection, find, address } }: Resource): string {
  const noun = nounOf(collection);
  const evidence = wordsOf(
    `${find?.response?.unwrap ?? ''} ${pathKeysOf(address.operation.path).at(-1) ?? ''}`,
  );
  const last = wordsOf(noun).at(-1) ?? '';
  return last.endsWith('s') && evidence.includes(last.slice(0, -1)) ? noun.slice(0, -1) : noun;
}

/**
 * Better names for the resources whose schemas have none. Of those with one noun, the shortest path has it alone, and
 * the others follow their parents: `Action`, `ServerAction`.
 */
function namesFromPaths(resources: readonly Resource[]): Map<Resource, string> {
  const names = new Map<Resource, string>();
  const unnamed = resources
    .filter(({ family }) => family.schemaName === undefined && family.hasItemPath)
    .sort((a, b) => a.family.collection.length - b.family.collection.length);
  const byItemPath = new Map(resources.map((one) => [one.family.address.segments.join('/'), one]));
  for (const resource of unnamed) {
    const { collection } = resource.family;
    const noun = pascalCase(ownNounOf(resource));
    const parent = byItemPath.get(collection.slice(0, -1).join('/'));
    const isShared = resources.some(
      ({ family }) =>
        family !== resource.family &&
        family.collection.length <= collection.length &&
        nounOf(family.collection) === nounOf(collection),
    );
    if (parent && (isShared || isReservedType(noun)))
      names.set(resource, (names.get(parent) ?? plainNameOf(parent)) + noun);
    else if (!isShared) names.set(resource, noun);
  }
  return names;
}

const isUsable = (name: string) => /^\p{Lu}[\p{L}\d]{0,70}$/u.test(name) && !isUnusableType(name);

export function guessClassNames(guesses: Guesses, { resources, classes }: Plans): void {
  const taken = new Set(
    classes
      .flatMap(({ name, subtypes }) => [name, ...(subtypes?.classes.map((one) => one.name) ?? [])])
      .map(plain),
  );
  const isFree = (name: string) =>
    isUsable(name) && !taken.has(plain(name)) && taken.add(plain(name)).size > 0;
  const fromPaths = namesFromPaths(resources);
  // The longest paths come first, as they give up the names that the others want.
  for (const [{ plan, family }, name] of [...fromPaths].reverse()) {
    // One that stays is written down too, or it would move to the noun that another class gives up.
    const stays = name === plan.name && name !== pascalCase(nounOf(family.collection));
    if (!stays && !isFree(name)) continue;
    guesses.forResource(family.address.operation.path, { name });
    if (!stays) taken.delete(plain(plan.name));
  }
  const served = new Set<string | undefined>();
  for (const resource of resources.filter((one) => !fromPaths.has(one))) {
    const { schemaName, address } = resource.family;
    const name = plainNameOf(resource);
    const isHome = schemaName !== undefined && !served.has(schemaName);
    served.add(schemaName);
    if (!isFree(name)) continue;
    if (isHome) guesses.types.set(schemaName, name);
    else guesses.forResource(address.operation.path, { name });
  }
  for (const schema of guesses.api.schemaNames) taken.add(plain(schema));
  for (const schema of guesses.api.schemaNames.filter((one) => !served.has(one))) {
    const name = /^(\w+?)(Dto|DTO|Bean|Representation)$/.exec(schema)?.[1];
    if (name !== undefined && !isReservedType(name) && isFree(name)) guesses.types.set(schema, name);
  }
  for (const { name, attributes, endpoints } of classes) {
    const unversioned =
      attributes.length === 0 ? /^(?:Api\d+|V\d+)(\p{Lu}.+Api)$/u.exec(name)?.[1] : undefined;
    if (unversioned !== undefined && isFree(unversioned))
      for (const { operation } of endpoints) guesses.forOperation(operation, { class: unversioned });
  }
}

/** Whether an operation's id only spells out its method and path, as those of Stripe and drf-spectacular do. */
function isSpeltOut({ id, method, path }: Operation): boolean {
  const route = plain(
    path
      .split('/')
      .filter((segment) => !isVersion(segment))
      .join(''),
  );
  return (
    id === undefined ||
    plain(id) === plain(method) + route ||
    /^[a-z\d_]+_(create|retrieve|list|update|destroy)$/.test(id)
  );
}

/** Starts a segment that is a verb although it ends in a plural, such as `add_tags`. */
const commandWord = /^(add|remove|set|apply|update|delete|change|attach|detach|verify|send|reset|assign)$/;

function shortNameOf({ operation, segments, response }: Endpoint, plan: ClassPlan): string | undefined {
  const last = segments.at(-1) ?? '';
  const noun = segments.findLast((segment) => !segment.includes('{}')) ?? '';
  const isCommand =
    operation.method === 'POST' && commandWord.test(wordsOf(noun)[0] ?? '') && wordsOf(noun).length > 1;
  const isPlural = last === noun && !isCommand && singular(noun) !== wordsOf(noun).join(' ');
  const isList =
    operation.method === 'GET' &&
    (isPlural || (response !== undefined && itemsOf(response.shape) !== undefined));
  const isAlone = plan.endpoints.every(
    (other) => other.operation === operation || other.segments.join() !== segments.join(),
  );
  const isVerb = last === noun && !isPlural;
  if (isAlone && isVerb && (operation.method === 'POST' || isList)) return camelCase(noun);
  const verbs: Partial<Record<string, string>> = {
    GET: isList ? 'list' : 'get',
    POST: isPlural ? 'create' : 'update',
    PUT: 'replace',
    PATCH: 'update',
    DELETE: 'delete',
  };
  const verb = verbs[operation.method];
  return verb && camelCase(`${verb} ${isList ? noun : singular(noun)}`);
}

/** `invoice.pay()` for `postInvoicesInvoicePay`. */
export function guessMemberNames(guesses: Guesses, { plan, family, members, statics }: Resource): void {
  const under = plan.endpoints.filter(
    ({ role, segments }) =>
      !role &&
      segments.length > family.collection.length &&
      family.collection.every((one, index) => segments[index] === one) &&
      segments.join() !== family.address.segments.join(),
  );
  for (const endpoint of under.filter(({ operation }) => isSpeltOut(operation))) {
    const short = shortNameOf(endpoint, plan) ?? '';
    const pool = endpoint.isStatic ? statics : members;
    // An attribute may have the verb's name, as `confirm` has beside `/confirm`.
    const member = short === '' || pool.isFree(short) ? short : short + plan.name;
    const isValid = /^\p{L}[\p{L}\d]{0,70}$/u.test(member) && !roles.some((role) => role === short);
    if (isValid && pool.isFree(member))
      guesses.forOperation(endpoint.operation, { member: pool.claim(member) });
  }
}
