import { isReservedType, isUnusableType } from '../names/reserved-types.js';
import { camelCase, pascalCase, plain, singular, wordsOf } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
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
  /^(public|representation|bean|base|with|dto|response|read|out|output|details?|detailed|full|model|resource|entity|compact|instance|json|vo|view|schema|serializer|object|summary|simple|retrieve|envelope|wrapper|in|db|\d+|v\d+)$/;
const openingWord = /^(get|full|public|simple|objs|patched|inline|read|api\d*)$/;

/** What people call the records of a resource. */
function plainNameOf({ plan: { name }, family }: Resource): string {
  const noun = wordsOf(nounOf(family.collection));
  if (/^Api[A-Z]/.test(name) && isReservedType(name.slice(3))) return name.slice(3);
  const words = wordsOf(name.replace(/(?<=\D)\d+$/, ' $&'));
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

const isUsable = (name: string) => /^\p{Lu}[\p{L}\d]{0,70}$/u.test(name) && !isUnusableType(name);

export function guessClassNames(guesses: Guesses, { resources, classes }: Plans): void {
  const taken = new Set(
    classes
      .flatMap(({ name, subtypes }) => [name, ...(subtypes?.classes.map((one) => one.name) ?? [])])
      .map(plain),
  );
  const isFree = (name: string) =>
    isUsable(name) && !taken.has(plain(name)) && taken.add(plain(name)).size > 0;
  const served = new Set<string | undefined>();
  for (const resource of resources) {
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

function shortNameOf({ operation, segments, response }: Endpoint, plan: ClassPlan): string | undefined {
  const last = segments.at(-1) ?? '';
  const noun = segments.findLast((segment) => !segment.includes('{}')) ?? '';
  const isPlural = last === noun && singular(noun) !== wordsOf(noun).join(' ');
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
    const member = shortNameOf(endpoint, plan) ?? '';
    const pool = endpoint.isStatic ? statics : members;
    const isValid = /^\p{L}[\p{L}\d]{0,70}$/u.test(member) && !roles.some((role) => role === member);
    if (isValid && pool.isFree(member))
      guesses.forOperation(endpoint.operation, { member: pool.claim(member) });
  }
}
