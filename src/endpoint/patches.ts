import { ParamError } from '../common/errors.js';
import { isPlainObject, ownProperty, setOwn, type PlainObject } from '../common/plain-object.js';
import { isSame } from '../model/snapshot.js';

// After a lost answer the server may hold any of several values. A patch takes each of them to the wanted one.

function* differences(
  befores: readonly PlainObject[],
  after: PlainObject,
): Generator<[string, unknown[], unknown]> {
  for (const key of new Set([after, ...befores].flatMap((object) => Object.keys(object)))) {
    const [olds, value] = [befores.map((before) => ownProperty(before, key)), ownProperty(after, key)];
    if (olds.some((old) => !isSame(old, value))) yield [key, olds, value];
  }
}

/** RFC 7396. In it `null` removes a key, which clears an attribute but can't put a `null` inside one. */
export function mergePatch(befores: readonly PlainObject[], after: PlainObject, path = ''): PlainObject {
  const patch: PlainObject = {};
  for (const [key, olds, value] of differences(befores, after)) {
    if (value === null && path) {
      throw new ParamError(
        `A merge patch can't set ${path}${key} to null, only remove it. Delete the key, or use the format 'json-patch'.`,
      );
    }
    const objects = olds.map((old) => (isPlainObject(old) ? old : {}));
    setOwn(patch, key, isPlainObject(value) ? mergePatch(objects, value, `${path}${key}.`) : (value ?? null));
  }
  return patch;
}

/** RFC 6902. A list is replaced whole, as an index may point elsewhere by the time the server reads it. */
export function jsonPatch(befores: readonly PlainObject[], after: PlainObject, pointer = ''): PlainObject[] {
  return [...differences(befores, after)].flatMap(([key, olds, value]) => {
    const path = `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    if (olds.every(isPlainObject) && isPlainObject(value)) return jsonPatch(olds, value, path);
    // `replace` and `remove` fail where the key is missing, and `add` never does.
    const mayBeMissing = olds.includes(undefined);
    if (value !== undefined) return { op: mayBeMissing ? 'add' : 'replace', path, value };
    const present = olds.find((old) => old !== undefined);
    return [...(mayBeMissing ? [{ op: 'add', path, value: present }] : []), { op: 'remove', path }];
  });
}
