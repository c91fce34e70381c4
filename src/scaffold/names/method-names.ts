import type { Operation } from '../openapi/api.js';
import { mapRoute } from '../openapi/route.js';
import { camelCase, plain } from './words.js';

/** `issues/lock`, `drive.files.list` and `PetsController_feed` say their group first. */
function withoutGroup(id: string, tags: readonly string[]): string {
  const [, group, rest] = /^([^_]+)_(.+)$/s.exec(id) ?? [];
  const isGroup = group && tags.some((tag) => plain(group).replace(/controller$/, '') === plain(tag));
  return (isGroup ? rest : /[^/.]+$/.exec(id)?.[0]) ?? id;
}

/** Names for an operation's method, best first. `ownPath` is the part of the path that its class doesn't imply. */
export function methodNames({ id, method, path, tags }: Operation, ownPath: string): string[] {
  const spelt = (route: string) => mapRoute(route, (key) => ` by ${key} `).replace(/\.json$/, '');
  if (id === undefined || camelCase(id) === '') {
    const bare = mapRoute(ownPath, () => ' ').replace(/\.json$/, '');
    return [bare, spelt(ownPath), spelt(path)].map((words) => camelCase(`${method.toLowerCase()} ${words}`));
  }
  // FastAPI appends the path and the method to a function's name.
  const suffix = `${path.replace(/\W/g, '_')}_${method.toLowerCase()}`;
  const written = id.endsWith(suffix) && id !== suffix ? id.slice(0, -suffix.length) : id;
  const qualified = written.split('.').slice(-2).join(' ');
  return [withoutGroup(written, tags), qualified, written, `${written} ${method.toLowerCase()}`].map(
    camelCase,
  );
}
