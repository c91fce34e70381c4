import { percentDecoded } from '../../common/percent-decoded.js';
import { isList, isObject, ownProperty, readPath, type PlainObject } from '../../common/plain-object.js';

/** One message, and the steps to the field that it is about. */
export interface Problem {
  readonly path: readonly string[];
  readonly message: string;
  /** The path is only the message's first word, or a key that may be no field. */
  readonly isGuess?: boolean;
}

const listKeys = [
  'errors',
  'error.errors',
  'error.details',
  'invalid-params',
  'invalid_params',
  'violations',
  'data.params',
  'data.errors',
];
const looseListKeys = ['fieldErrors', 'ModelState', 'issues', 'details', 'detail', 'message', 'error'];
const messageKeys = [
  'detail',
  'message',
  'msg',
  'defaultMessage',
  'reason',
  'description',
  'title',
  'error',
  'code',
];
const fieldKeys = [
  ...['source.pointer', 'source.parameter', 'pointer', 'instancePath', 'field', 'loc', 'path'],
  ...['property', 'propertyPath', 'param', 'attribute', 'name'],
];

const firstText = (object: unknown, paths: string[]): string | undefined =>
  paths.map((path) => readPath(object, path)).find((found) => typeof found === 'string' && found !== '') as
    string | undefined; // `find` doesn't narrow by a compound test.

/** Splits a JSON Pointer, `a.b[0]` or `a[b]`. */
function stepsOf(field: unknown): string[] {
  if (isList(field)) return field.map(String);
  if (typeof field !== 'string') return [];
  if (!/^#?\//.test(field)) return field.split(/[.[\]]+/).filter((step) => step && step !== '$');
  // In its form for URLs, a pointer is percent-encoded.
  const steps = (field.startsWith('#') ? percentDecoded(field) : field).split('/').slice(1).filter(Boolean);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** An object that describes one problem, as against one that holds problems by field. */
function described(item: PlainObject, path: readonly string[]): Problem | undefined {
  const message = firstText(item, messageKeys);
  const field = fieldKeys.map((key) => readPath(item, key)).find((found) => stepsOf(found).length > 0);
  return message === undefined ? undefined : { path: [...path, ...stepsOf(field)], message };
}

/** Reads messages by field, lists of messages and lists of descriptions, nested in any way. */
export function problemsIn(value: unknown, path: readonly string[] = []): Problem[] {
  if (typeof value === 'string') {
    if (path.length > 0) return [{ path, message: value }];
    return [{ path: stepsOf(/^"?([^\s":]+)/.exec(value)?.[1]), message: value, isGuess: true }];
  }
  if (isList(value)) {
    return value.flatMap((item, index) => {
      if (!isObject(item)) return problemsIn(item, path);
      return described(item, path) ?? problemsIn(item, path.length > 0 ? [...path, String(index)] : path);
    });
  }
  if (!isObject(value)) return [];
  // Mongoose describes a field's problem in an object that repeats the path.
  const message = path.length > 0 && ownProperty(value, 'message');
  if (typeof message === 'string') return [{ path, message }];
  return Object.entries(value).flatMap(([key, item]) => problemsIn(item, [...path, ...stepsOf(key)]));
}

/** Finds the problems in a refusal's body, by the usual conventions. `isField` knows the class's wire keys. */
export function problemsInBody(body: unknown, isField: (key: string) => boolean): Problem[] {
  if (!isObject(body)) return typeof body === 'string' && /^\s*</.test(body) ? [] : problemsIn(body);
  for (const key of [...listKeys, ...looseListKeys.filter((loose) => !isField(loose))]) {
    const found = readPath(body, key);
    if (typeof found !== 'object') continue;
    const single = isObject(found) && (key === 'error' || 'code' in found) && described(found, []);
    const problems = single ? [single] : problemsIn(found);
    if (problems.length > 0) return problems;
  }
  // Django REST and Rails put the fields at the top. A text there may as well be a summary or a status.
  const summary = described(body, []);
  // The other members of an RFC 9457 problem are data, not messages.
  const isDocument =
    (firstText(body, ['title', 'detail']) && firstText(body, ['type', 'instance'])) ||
    (typeof body.status === 'number' && firstText(body, ['title']));
  const isProblem = ([key, value]: [string, unknown]): boolean =>
    typeof value === 'object'
      ? isField(key) || !(summary && (isDocument || fieldKeys.includes(key)))
      : !summary && isField(key);
  const problems = problemsIn(Object.fromEntries(Object.entries(body).filter(isProblem)));
  if (problems.length > 0) return problems;
  if (summary) return [{ ...summary, isGuess: true }];
  return problemsIn(ownProperty(body, 'errors') ?? body);
}
