import { plain } from '../names/words.js';
import { alternativesOf, itemsOf, present, type ObjectShape, type Shape } from '../openapi/shape.js';
import type { Role } from '../surface/surface.js';
import { settledRole, type Call } from './call.js';
import { callsOf, entryOf, isForItems, isNamedAfterPath, isSettled, nounOf, type Family } from './family.js';
import { recordOf } from './merge-shapes.js';
import { answersWithRecord, isAlike, writeOf, type Write } from './roles.js';

/** Paths that differ only in a parameter's name or a fragment share a place, where a call that has a role keeps it. */
function withMethod(calls: readonly Call[], method: string): Call | undefined {
  const candidates = calls.filter(({ operation }) => operation.method === method);
  return candidates.find((call) => settledRole(call)) ?? candidates[0];
}

const earlierOwner = ({ choice }: Call) => choice.earlier?.owner;

const keeps = (call: Call | undefined, role: Role) => call !== undefined && settledRole(call) === role;

/** The first view of a record. Where that is a customer or a deleted one, and the others are a customer, it is that. */
function mainView([first, ...rest]: readonly Shape[]): Shape | undefined {
  const variants = first && present(first).name === undefined ? alternativesOf(first) : [];
  return rest.find((view) => variants.includes(present(view))) ?? first;
}

/** The shape of the record, from the calls that may show it, best first. A new call can't change what a class is. */
function shapeAmong(calls: readonly (readonly [Call | undefined, Shape | undefined])[]): Shape | undefined {
  const views = calls.flatMap(([call, shape]) => (call && shape && recordOf(shape) ? { call, shape } : []));
  // A creation that the config names may answer with a mere receipt.
  const decides = (call: Call) => settledRole(call) !== undefined && call.choice.entry?.member !== 'create';
  const settled = recordOf(views.find(({ call }) => decides(call))?.shape);
  const fitting = views.filter(
    ({ call, shape }) => !settled || settledRole(call) !== undefined || isAlike(recordOf(shape), settled),
  );
  return mainView(fitting.map(({ shape }) => shape));
}

const keysOf = ({ body }: Write) =>
  body
    .properties()
    .map(({ key }) => key)
    .sort()
    .join();

/** The updates of a record. `overwrite` is a PUT to the collection, which names the record in its body. */
function updatesOf(
  [patch, put, post, overwrite]: readonly (Call | undefined)[],
  record: ObjectShape,
  create: Write | undefined,
) {
  const [patching, putting, overwriting] = [patch, put, overwrite].map((call) =>
    writeOf(call, record, create),
  );
  // A POST to an item is an update in some APIs, and may be anything in others.
  const posting =
    post && (answersWithRecord(post, record) || keeps(post, 'save')) ? writeOf(post, record) : undefined;
  const hasId = overwriting?.body.properties().some(({ key }) => key === 'id');
  const candidates = [patching, putting, posting, hasId ? overwriting : undefined].filter(
    (write) => write !== undefined,
  );
  const save =
    candidates.find(({ call }) => keeps(call, 'save')) ??
    candidates.find(({ call }) => !keeps(call, 'replace'));
  const isTwin = save === patching && patching && putting && keysOf(patching) === keysOf(putting);
  return {
    save,
    replace: isTwin || keeps(put, 'replace') ? putting : undefined,
    isAtItem: save !== overwriting,
  };
}

function familyOf(
  collection: readonly string[],
  onCollection: readonly Call[],
  onItem: readonly Call[],
  hasItemPath: boolean,
): Family | undefined {
  const [get, patch, put, post, remove] = ['GET', 'PATCH', 'PUT', 'POST', 'DELETE'].map((method) =>
    withMethod(onItem, method),
  );
  const [list, add, overwrite] = ['GET', 'POST', 'PUT'].map((method) => withMethod(onCollection, method));
  const listed = list?.response && itemsOf(list.response.shape);
  const answerOf = (call: Call | undefined) => [call, call?.response?.shape] as const;
  const shape = shapeAmong([answerOf(get), [list, listed], ...[patch, put, add].map(answerOf)]);
  const record = recordOf(shape);
  if (!shape || !record) return undefined;

  const create = writeOf(add, record);
  const { save, replace, isAtItem } = updatesOf([patch, put, post, overwrite], record, create);
  const find = get && (answersWithRecord(get, record) || keeps(get, 'find')) ? get : undefined;
  const all = isAlike(recordOf(listed), record) || (listed && keeps(list, 'all')) ? list : undefined;
  const destroy = remove?.operation.body?.required && !keeps(remove, 'destroy') ? undefined : remove;
  const onAddress = find ?? (isAtItem ? save?.call : undefined) ?? destroy;
  const address = onAddress ?? all ?? create?.call;
  // An inline view, such as a booking with its links, goes by the name of the schema that the path is about.
  const related = [shape, listed].flatMap((view) =>
    view ? [present(view).name ?? [], present(view).baseNames ?? []].flat() : [],
  );
  const schemaName = present(shape).name ?? related.find((name) => plain(name) === plain(nounOf(collection)));
  const calls = { find, all, create, save, replace, destroy };
  return (
    address && {
      shape,
      record,
      schemaName,
      collection,
      address,
      hasItemPath: hasItemPath && address === onAddress,
      ...calls,
    }
  );
}

/** Whether the operations are enough to show a resource, and not just calls that return an object. */
function isConvincing(family: Family): boolean {
  if (callsOf(family).length > 1 || (family.find && family.hasItemPath) || isSettled(family)) return true;
  return (
    !family.find &&
    isNamedAfterPath(family) &&
    family.record.properties().some(({ key }) => plain(key) === 'id')
  );
}

/** Finds collections with their items, then collections alone, then single resources such as `/me`. */
export function findFamilies(calls: readonly Call[]): Family[] {
  const unclaimed = new Map<string, Call[]>();
  for (const call of calls.filter((one) => settledRole(one) !== 'none'))
    unclaimed.set(call.segments.join('/'), [...(unclaimed.get(call.segments.join('/')) ?? []), call]);
  const at = (segments: readonly string[]) => unclaimed.get(segments.join('/')) ?? [];
  const families: Family[] = [];
  const claim = (family: Family | undefined) => {
    if (!family || !isConvincing(family)) return;
    for (const call of callsOf(family))
      unclaimed.set(
        call.segments.join('/'),
        at(call.segments).filter((other) => other !== call),
      );
    families.push(family);
  };
  const paths = [...unclaimed.values()].map(([call]) => call?.segments ?? []);
  for (const segments of paths.filter((path) => path.at(-1) === '{}')) {
    const collection = segments.slice(0, -1);
    const isItem = collection.at(-1) === '{}' || at(collection).some((call) => keeps(call, 'find'));
    // Two classes of an earlier run stay two.
    const owner = at(segments).map(earlierOwner).find(Boolean);
    const onCollection = isItem
      ? []
      : at(collection).filter((call) => !owner || (earlierOwner(call) ?? owner) === owner);
    claim(familyOf(collection, onCollection, at(segments), true));
  }
  for (const segments of paths.filter((path) => !path.at(-1)?.includes('{}'))) {
    const isSingle =
      recordOf(withMethod(at(segments), 'GET')?.response?.shape) !== undefined &&
      !at(segments).some((call) => keeps(call, 'create'));
    const family = isSingle
      ? familyOf(segments, [], at(segments), false)
      : familyOf(segments, at(segments), [], false);
    // An entry for the items says nothing of an envelope at their collection's path.
    const isMeant = family && (!isForItems(entryOf(family)) || callsOf(family).some(settledRole));
    if (!isSingle || family?.save || (isMeant && isSettled(family))) claim(family);
  }
  return families;
}
