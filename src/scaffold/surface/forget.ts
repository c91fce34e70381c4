import { isDeepStrictEqual } from 'node:util';
import type { NamingEntries } from '../config/config.js';
import { isAtResource, operationOutline, splitOperation } from '../openapi/route.js';
import type { FieldEntry, MethodEntry, Surface, TypeEntry } from './surface.js';

type Table<Entry> = Readonly<Record<string, Entry>> | undefined;

/** The entries that were added, changed or removed. */
function differences<Entry>(
  before: Table<Entry>,
  after: Table<Entry>,
): { key: string; old?: Entry | undefined; now?: Entry | undefined }[] {
  const [earlier, later] = [new Map(Object.entries(before ?? {})), new Map(Object.entries(after ?? {}))];
  // A copy has the prototype that a comparison expects.
  const isSame = (key: string) =>
    isDeepStrictEqual(structuredClone(earlier.get(key)), structuredClone(later.get(key)));
  return [...new Set([...earlier.keys(), ...later.keys()])]
    .filter((key) => !isSame(key))
    .map((key) => ({ key, old: earlier.get(key), now: later.get(key) }));
}

const isAt = (path: string, { operation }: MethodEntry) => isAtResource(path, splitOperation(operation).path);
const withoutPath = (fields: readonly FieldEntry[] | undefined) =>
  fields?.filter(({ from }) => !from.startsWith('path '));

/** What is remembered, less what the config now says otherwise or no longer says. */
export function forgetOverruled(surface: Surface, config: NamingEntries): Surface {
  const renamed = differences(surface.config.types, config.types);
  const resources = differences(surface.config.resources, config.resources);
  const operations = new Set(
    differences(surface.config.operations, config.operations).map(({ key }) => operationOutline(key)),
  );
  const changing = (key: 'name' | 'params' | 'unwrap' | 'wrap') =>
    resources.filter(({ old, now }) => JSON.stringify(old?.[key]) !== JSON.stringify(now?.[key]));
  const wanted = new Set(
    [...renamed.map(({ now }) => now), ...changing('name').map(({ now }) => now?.name)].map((name) =>
      name?.toLowerCase(),
    ),
  );
  const serves = (type: TypeEntry, entries: typeof resources) =>
    entries.some(({ key }) => type.methods?.some((method) => method.role && isAt(key, method)));

  const isRenamed = (type: TypeEntry) =>
    wanted.has(type.name.toLowerCase()) ||
    renamed.some(({ key }) => type.from === `schema ${key}`) ||
    serves(type, changing('name'));
  // An entry that makes a resource of plain calls has to be free to place them.
  const isReplanned = (method: MethodEntry) =>
    operations.has(operationOutline(method.operation)) ||
    [
      ...changing('unwrap'),
      ...changing('wrap'),
      ...(method.role ? [] : resources.filter(({ old }) => !old)),
    ].some(({ key }) => isAt(key, method));

  const types = surface.types
    .filter((type) => !isRenamed(type))
    .map((type): TypeEntry => {
      const methods = type.methods?.filter((method) => !isReplanned(method));
      if (!serves(type, changing('params'))) return { ...type, methods };
      return {
        ...type,
        fields: withoutPath(type.fields),
        methods: methods?.map((one) => ({ ...one, params: withoutPath(one.params) })),
      };
    });
  const schemas = surface.schemas.filter(
    ({ schema, name }) => !wanted.has(name.toLowerCase()) && !renamed.some(({ key }) => key === schema),
  );
  return { config, schemas, types };
}
