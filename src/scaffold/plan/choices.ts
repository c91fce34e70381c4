import type { Config, OperationEntry, ResourceEntry } from '../config/config.js';
import { suggestion } from '../config/nearest.js';
import { isUnusableType } from '../names/reserved-types.js';
import type { Api, Operation } from '../openapi/api.js';
import {
  isAtResource,
  operationKey,
  operationOutline,
  segmentsOf,
  splitOperation,
} from '../openapi/route.js';
import { inputsOf } from '../paging/signs.js';
import type { Surface } from '../surface/surface.js';
import type { Choice, Located } from './call.js';

function located<Entry>(
  config: Config,
  table: string,
  entries: Readonly<Record<string, Entry>> = {},
): Located<Entry>[] {
  return Object.entries(entries).map(([key, entry]) => ({
    ...entry,
    key,
    mistake: (keys, problem) => config.mistake([table, key, ...keys], problem),
  }));
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** Finds an operation by its method and path, or else by these without the names of the path's parameters. */
function finderOf(keys: readonly string[]): (written: string) => string | undefined {
  const [exact, outlines] = [new Set(keys), groupBy(keys, operationOutline)];
  const routes = groupBy(keys, (key) => operationOutline(key.replace(/#.*/s, '')));
  return (written) => {
    const outline = operationOutline(written);
    const [only, other] = outlines.get(outline) ?? routes.get(outline) ?? [];
    const key = operationKey(splitOperation(written));
    return exact.has(key) ? key : other === undefined ? only : undefined;
  };
}

function operationEntries(config: Config, keys: readonly string[]): Map<string, Located<OperationEntry>> {
  const find = finderOf(keys);
  const entries = new Map<string, Located<OperationEntry>>();
  for (const entry of located(config, 'operations', config.operations)) {
    const key = find(entry.key);
    if (key === undefined) throw entry.mistake([], `matches no operation; ${suggestion(entry.key, keys)}`);
    if (entries.has(key)) throw entry.mistake([], `is a second entry for ${key}; merge the two`);
    entries.set(key, entry);
  }
  return entries;
}

function resourceEntries(config: Config, keys: readonly string[]): Located<ResourceEntry>[] {
  const paths = new Set(keys.map((key) => splitOperation(key).path));
  const outlines = new Set([...paths].map((path) => segmentsOf(path).join('/')));
  const entries = located(config, 'resources', config.resources);
  for (const entry of entries) {
    if (!outlines.has(segmentsOf(entry.key).join('/')))
      throw entry.mistake([], `matches no path; ${suggestion(entry.key, paths)}`);
    const twin = entries.find(({ key }) => isAtResource(key, entry.key));
    if (twin && twin !== entry)
      throw entry.mistake([], `is the same resource as "${twin.key}"; merge the two entries`);
  }
  return entries;
}

/** Names that the config gives must be usable, and differ in more than letter case since they name files. */
function checkNames(config: Config): void {
  const given = (
    table: string,
    key: string | undefined,
    entries: readonly (readonly [string, string | undefined])[],
  ) =>
    entries.flatMap(([entry, name]) =>
      name === undefined ? [] : { name, path: [table, entry, ...(key ? [key] : [])] },
    );
  const types = given('types', undefined, Object.entries(config.types ?? {}));
  const classes = given(
    'resources',
    'name',
    Object.entries(config.resources ?? {}).map(([key, { name }]) => [key, name]),
  );
  const hosts = given(
    'operations',
    'class',
    Object.entries(config.operations ?? {}).map(([key, entry]) => [key, entry.class]),
  );
  const unusable = [...types, ...classes, ...hosts].find(({ name }) => isUnusableType(name));
  if (unusable)
    throw config.mistake(
      unusable.path,
      `generated code needs the name ${unusable.name} itself; choose another`,
    );
  for (const group of [types, classes]) {
    for (const [first, second] of groupBy(group, ({ name }) => name.toLowerCase()).values()) {
      if (first && second)
        throw config.mistake(
          second.path,
          `"${first.path[1] ?? ''}" is named ${first.name} too; choose another name`,
        );
    }
  }
}

function credentialsOf(config: Config, api: Api): Map<string, string> {
  const schemes = api.security.filter(({ kind }) => kind !== 'basic').map(({ name }) => name);
  const entries = Object.entries(config.credentials ?? {});
  const keys = new Set(entries.length > 0 ? api.operations.flatMap(inputsOf).map(({ key }) => key) : []);
  for (const [key, scheme] of entries) {
    if (!keys.has(key) && api.unselected.length === 0)
      throw config.mistake(['credentials', key], `matches no parameter; ${suggestion(key, keys)}`);
    if (!schemes.includes(scheme))
      throw config.mistake(
        ['credentials', key],
        `"${scheme}" is no security scheme with a token or key; ${suggestion(scheme, schemes)}`,
      );
  }
  return new Map(entries);
}

function earlierMethods(
  { types }: Surface,
  keys: readonly string[],
): Map<string | undefined, Choice['earlier']> {
  const [find, exact] = [finderOf(keys), new Set(keys)];
  const methods = types
    .flatMap((owner) => (owner.methods ?? []).map((method) => ({ owner, method })))
    .filter(({ method }) => method.role !== 'reload' && method.role !== 'stream');
  // Several methods may lead to one operation only by their outlines, and then none is sure.
  const sure = [...groupBy(methods, ({ method }) => find(method.operation) ?? '')].map(
    ([key, same]) =>
      [
        key,
        same.length === 1 ? same[0] : same.find(({ method }) => exact.has(method.operation) && method.params),
      ] as const,
  );
  return new Map(sure);
}

/** Matches the config's entries and the remembered methods with the operations. An entry that matches nothing is an error. */
export function choicesFor(api: Api, config: Config, remembered: Surface): (operation: Operation) => Choice {
  checkNames(config);
  const keys = [...api.operations, ...api.unselected].map(operationKey);
  const [entries, resources] = [operationEntries(config, keys), resourceEntries(config, keys)];
  const credentials = credentialsOf(config, api);
  const earlier = earlierMethods(remembered, keys);
  return (operation) => ({
    entry: entries.get(operationKey(operation)),
    resource: resources.find(({ key }) => isAtResource(key, operation.path)),
    earlier: earlier.get(operationKey(operation)),
    credentials,
  });
}
