import type { TypeNames } from '../names/type-names.js';
import { itemsOf, present, type Shape } from '../openapi/shape.js';
import type { Call } from './call.js';
import { className, fitsPath, furtherClassName } from './class-names.js';
import { findFamilies } from './families.js';
import {
  callsOf,
  earlierClassOf,
  entryOf,
  isForItems,
  isNamedAfterPath,
  isSettled,
  type Family,
} from './family.js';
import { checkResourceEntries } from './check-resource-entries.js';
import { planResource, type Resource } from './resource.js';
import { subtypesOf } from './subtypes.js';

/** A class that stood for a schema in the run before goes on doing so. */
function seniority(family: Family): number {
  const earlier = earlierClassOf(family);
  return earlier ? (earlier.from.startsWith('further ') ? 1 : 2) : 0;
}

const rank = (family: Family) =>
  seniority(family) * 100 +
  Number(fitsPath(family)) * 10 +
  callsOf(family).length +
  Number(family.hasItemPath) -
  Number(family.address.operation.deprecated === true) * 5;

/** The names of the schemas that more than one operation lists, as they are or with additions. */
function widelyListed(calls: readonly Call[]): Set<string> {
  const [once, again] = [new Set<string>(), new Set<string>()];
  for (const { operation, response } of calls) {
    const items = operation.method === 'GET' && response ? itemsOf(response.shape) : undefined;
    const { name, baseNames = [] } = items ? present(items) : {};
    for (const one of name === undefined ? baseNames : [name]) (once.has(one) ? again : once).add(one);
  }
  return again;
}

/** A path that only lists users and removes them is about membership, which `user.destroy()` must not mean. */
function isHomeOfRecord(family: Family, listed: ReadonlySet<string>): boolean {
  const { schemaName, collection, find, save, create, destroy } = family;
  if (find ?? save ?? (create && destroy)) return true;
  const isOneOfItsLists = !create && listed.has(schemaName ?? '') && collection.includes('{}');
  return !isOneOfItsLists && (schemaName === undefined || isNamedAfterPath(family));
}

/** Whether a further path that serves a schema merits a class of its own, beside that for `first`. */
function standsApart(family: Family, first: Family): boolean {
  const { collection, hasItemPath, find, save, create, destroy } = family;
  // `/pods/{name}/status` is a way to read and write a pod.
  const isViewOfItem =
    first.hasItemPath && !hasItemPath && first.address.segments.join() === collection.slice(0, -1).join();
  return !isViewOfItem && callsOf(family).length > 1 && (find ?? save ?? (create && destroy)) !== undefined;
}

/** The name from the config, or else that of the run before, or else `usual`. */
function nameOf(family: Family, isFirst: boolean, names: TypeNames, usual: () => string): string {
  const schemaName = isFirst ? family.schemaName : undefined;
  const path = `${isFirst ? 'path' : 'further'} /${family.collection.join('/')}`;
  const origin = { from: schemaName === undefined ? path : `schema ${schemaName}`, form: 'resource' };
  if (schemaName !== undefined) names.ownNameOf({ name: schemaName });
  // A collection may be a class apart from its items, and then the entry is about the items.
  const entry = family.hasItemPath || !isForItems(entryOf(family)) ? entryOf(family) : undefined;
  const chosen =
    entry?.name ?? callsOf(family).find(({ choice }) => choice.entry?.class)?.choice.entry?.class;
  const settled = chosen ?? earlierClassOf(family)?.name;
  if (settled !== undefined && names.take(settled, origin, schemaName)) return settled;
  if (entry?.name !== undefined)
    throw entry.mistake(['name'], `another class is named ${entry.name}; choose another name`);
  return names.nameFor(origin, usual);
}

/** Several paths may serve one schema. The likeliest gets its name. */
export function planResources(calls: readonly Call[], names: TypeNames): Resource[] {
  const listed = widelyListed(calls);
  const families = findFamilies(calls).sort(
    (a, b) => rank(b) - rank(a) || a.collection.length - b.collection.length,
  );
  const found = new Set(families.filter(({ find }) => find).map(({ schemaName }) => schemaName));
  const served = new Map<Shape, Resource>();
  const resources = families.flatMap((family) => {
    const first = served.get(family.record);
    if (!isSettled(family) && !(first ? standsApart(family, first.family) : isHomeOfRecord(family, listed)))
      return [];
    const name = nameOf(family, !first, names, () =>
      first ? furtherClassName(family, first, names) : className(family, found, names),
    );
    const resource = planResource(name, family, !first, names.earlier(name));
    if (!first) served.set(family.record, resource);
    return resource;
  });
  checkResourceEntries(
    calls,
    resources.map(({ family }) => family),
  );
  const records = new Set(served.keys());
  return resources.map((one) => ({
    ...one,
    plan: { ...one.plan, subtypes: subtypesOf(one, records, names) },
  }));
}
