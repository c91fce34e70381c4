import { plain, singular, withoutFiller } from '../names/words.js';
import type { Operation } from '../openapi/api.js';
import { segmentsOf } from '../openapi/route.js';
import { alternativesOf, itemsOf, present, type ObjectShape, type Shape } from '../openapi/shape.js';
import type { Payload } from './class-plan.js';
import { recordOf } from './merge-shapes.js';
import { answersWithRecord, isAlike, writeOf, type Write } from './roles.js';

export interface Call {
  readonly operation: Operation;
  readonly segments: readonly string[];
  readonly response: Payload | undefined;
}

/** The operations on one collection and its items that have a usual name. */
export interface Family {
  /** The schema as the document has it, which may be a union. `record` is the same as one object. */
  readonly shape: Shape;
  readonly record: ObjectShape;
  readonly schemaName: string | undefined;
  /** The segments of the collection's path. */
  readonly collection: readonly string[];
  /** The operation whose path shows how a record is addressed. */
  readonly address: Call;
  readonly hasItemPath: boolean;
  readonly find: Call | undefined;
  readonly all: Call | undefined;
  readonly create: Write | undefined;
  readonly save: Write | undefined;
  readonly replace: Write | undefined;
  readonly destroy: Call | undefined;
}

export function callsOf({ find, all, create, save, replace, destroy }: Family): Call[] {
  return [find, all, create?.call, save?.call, replace?.call, destroy].filter((call) => call !== undefined);
}

export const nounOf = (segments: readonly string[]): string =>
  singular(segments.findLast((segment) => !segment.includes('{}')) ?? '');

export const isNamedAfterPath = ({ schemaName = '', collection }: Family): boolean =>
  plain(withoutFiller(schemaName)).endsWith(plain(withoutFiller(nounOf(collection))));

const withMethod = (calls: readonly Call[], method: string) =>
  calls.find(({ operation }) => operation.method === method);

/** The first view of a record. Where that is a customer or a deleted one, and the others are a customer, it is that. */
function mainView([first, ...rest]: readonly Shape[]): Shape | undefined {
  const variants = first && present(first).name === undefined ? alternativesOf(first) : [];
  return rest.find((view) => variants.includes(present(view))) ?? first;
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
  const views = [get?.response?.shape, listed, ...[patch, put, add].map((call) => call?.response?.shape)];
  const shape = mainView(views.filter((view) => view !== undefined).filter(recordOf));
  const record = recordOf(shape);
  if (!shape || !record) return undefined;

  const keysOf = (write: Write) =>
    write.body
      .properties()
      .map(({ key }) => key)
      .sort()
      .join();
  const hasId = (write: Write | undefined) => write?.body.properties().some(({ key }) => key === 'id');
  const create = writeOf(add, record);
  const [patching, putting, overwriting] = [patch, put, overwrite].map((call) =>
    writeOf(call, record, create),
  );
  // A POST to an item is an update in some APIs, and may be anything in others.
  const posting = post && answersWithRecord(post, record) ? writeOf(post, record) : undefined;
  const save = patching ?? putting ?? posting ?? (hasId(overwriting) ? overwriting : undefined);
  const find = get && answersWithRecord(get, record) ? get : undefined;
  const all = isAlike(recordOf(listed), record) ? list : undefined;
  const destroy = remove?.operation.body?.required ? undefined : remove;
  const onAddress = find ?? (save === overwriting ? undefined : save?.call) ?? destroy;
  const address = onAddress ?? all ?? create?.call;
  const replace = patching && putting && keysOf(patching) === keysOf(putting) ? putting : undefined;
  // An inline view, such as a booking with its links, goes by the name of the schema that the path is about.
  const related = [shape, listed].flatMap((view) =>
    view ? [present(view).name ?? [], present(view).baseNames ?? []].flat() : [],
  );
  const schemaName = present(shape).name ?? related.find((name) => plain(name) === plain(nounOf(collection)));
  return (
    address && {
      shape,
      record,
      schemaName,
      collection,
      address,
      hasItemPath: hasItemPath && address === onAddress,
      find,
      all,
      create,
      save,
      replace,
      destroy,
    }
  );
}

/** Whether the operations are enough to show a resource, and not just calls that return an object. */
function isConvincing(family: Family): boolean {
  if (callsOf(family).length > 1 || (family.find && family.hasItemPath)) return true;
  return (
    !family.find &&
    isNamedAfterPath(family) &&
    family.record.properties().some(({ key }) => plain(key) === 'id')
  );
}

/** Finds collections with their items, then collections alone, then single resources such as `/me`. */
export function findFamilies(calls: readonly Call[]): Family[] {
  const unclaimed = new Map<string, Call[]>();
  for (const call of calls)
    unclaimed.set(call.segments.join('/'), [...(unclaimed.get(call.segments.join('/')) ?? []), call]);
  const at = (segments: readonly string[]) => unclaimed.get(segments.join('/')) ?? [];
  const families: Family[] = [];
  const claim = (family: Family | undefined) => {
    if (!family || !isConvincing(family)) return false;
    for (const call of callsOf(family))
      unclaimed.set(
        call.segments.join('/'),
        at(call.segments).filter((other) => other !== call),
      );
    return families.push(family) > 0;
  };
  const paths = [...unclaimed.values()].map(([call]) => call?.segments ?? []);
  for (const segments of paths.filter((path) => path.at(-1) === '{}')) {
    const collection = segments.slice(0, -1);
    claim(familyOf(collection, collection.at(-1) === '{}' ? [] : at(collection), at(segments), true));
  }
  for (const segments of paths.filter((path) => !path.at(-1)?.includes('{}'))) {
    const isSingle = recordOf(withMethod(at(segments), 'GET')?.response?.shape) !== undefined;
    const family = isSingle
      ? familyOf(segments, [], at(segments), false)
      : familyOf(segments, at(segments), [], false);
    if (!isSingle || family?.save) claim(family);
  }
  return families;
}

export function callOf(operation: Operation, response: Payload | undefined): Call {
  return { operation, response, segments: segmentsOf(operation.path) };
}
