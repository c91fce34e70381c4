import type { TypeNames } from '../names/type-names.js';
import { itemsOf, present, type Shape } from '../openapi/shape.js';
import { className, fitsPath, furtherClassName } from './class-names.js';
import { callsOf, findFamilies, isNamedAfterPath, type Call, type Family } from './families.js';
import { planResource, type Resource } from './resource.js';
import { subtypesOf } from './subtypes.js';

const rank = (family: Family) =>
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
    if (!(first ? standsApart(family, first.family) : isHomeOfRecord(family, listed))) return [];
    if (first) return planResource(furtherClassName(family, first, names), family, false);
    const resource = planResource(className(family, found, names), family, true);
    served.set(family.record, resource);
    return resource;
  });
  const records = new Set(served.keys());
  return resources.map((one) => ({
    ...one,
    plan: { ...one.plan, subtypes: subtypesOf(one, records, names) },
  }));
}
