import { ParamError } from '../common/errors.js';
import { isPlainObject, own, setOwn, type PlainObject } from '../common/plain-object.js';
import { isSame } from '../model/snapshot.js';

function* differences(before: PlainObject, after: PlainObject): Generator<[string, unknown, unknown]> {
  for (const key of Object.keys({ ...after, ...before })) {
    const [old, value] = [own(before, key), own(after, key)];
    if (!isSame(old, value)) yield [key, old, value];
  }
}

/** RFC 7396. In it `null` removes a key, which clears an attribute but can't put a `null` inside one. */
export function mergePatch(before: PlainObject, after: PlainObject, path = ''): PlainObject {
  const patch: PlainObject = {};
  for (const [key, old, value] of differences(before, after)) {
    if (value === null && path) {
      throw new ParamError(
        `A merge patch can't set ${path}${key} to null, only remove it. Delete the key, or use the format 'json-patch'.`,
      );
    }
    const inner = isPlainObject(value) && mergePatch(isPlainObject(old) ? old : {}, value, `${path}${key}.`);
    setOwn(patch, key, inner || (value ?? null));
  }
  return patch;
}

/** RFC 6902. A list is replaced whole, as an index may point elsewhere by the time the server reads it. */
export function jsonPatch(before: PlainObject, after: PlainObject, pointer = ''): PlainObject[] {
  return [...differences(before, after)].flatMap(([key, old, value]) => {
    const path = `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
    if (isPlainObject(old) && isPlainObject(value)) return jsonPatch(old, value, path);
    return value === undefined
      ? { op: 'remove', path }
      : { op: old === undefined ? 'add' : 'replace', path, value };
  });
}
