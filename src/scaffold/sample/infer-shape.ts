import { isList, isObject, type PlainObject } from '../../common/plain-object.js';
import { unknownShape, type ObjectShape, type Property, type Shape } from '../openapi/shape.js';

const day = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
// Without an offset a time names no instant, and stays text.
const instant = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)$/;
const dateLike =
  /^(\d{1,4}[-./]\d\d?[-./]\d{2,4}\b|\d{4}-\d\d-\d\dT|(\d\d?[ -][a-z]{3,9}|[a-z]{3,9} \d\d?,?)[ -]\d{4}\b)/i;

function stringShapeOf(texts: readonly string[]): Shape {
  const formats: [string, (text: string) => boolean][] = [
    ['date', (text) => day.test(text)],
    ['date-time', (text) => instant.test(text) && !Number.isNaN(Date.parse(text))],
    ['unclear date', (text) => text.length < 30 && dateLike.test(text)],
    ['uri', (text) => /^(https?:\/\/|\/\S*\?)/.test(text)],
  ];
  return { kind: 'string', format: formats.find(([, fits]) => texts.every(fits))?.[0] };
}

/** Keys such as `17` or a UUID are data, not the names of properties. */
const isDataKey = (key: string) => /^(\d[\d-]*|[\da-f]{8}-[\da-f-]{27})$/i.test(key);

/** The object that all of `objects` are. A key is required if every one of them has it. */
export function inferObject(objects: readonly PlainObject[]): ObjectShape {
  const byKey = new Map<string, unknown[]>();
  for (const [key, value] of objects.flatMap((object) => Object.entries(object))) {
    const values = byKey.get(key) ?? [];
    values.push(value);
    byKey.set(key, values);
  }
  if ([...byKey.keys()].every(isDataKey)) {
    const others = inferShape([...byKey.values()].flat());
    return { kind: 'object', properties: () => [], others: () => others };
  }
  const properties = [...byKey].map(([key, values]): Property => ({
    key,
    shape: inferShape(values),
    required: values.length === objects.length,
  }));
  return { kind: 'object', properties: () => properties };
}

/** The narrowest shape that all of `values` have. Nothing but `null` says nothing of a type. */
export function inferShape(values: readonly unknown[]): Shape {
  const texts = values.filter((value) => typeof value === 'string');
  const numbers = values.filter((value) => typeof value === 'number');
  const [lists, objects] = [values.filter(isList), values.filter(isObject)];
  const variants: Shape[] = [];
  if (texts.length > 0) variants.push(stringShapeOf(texts));
  if (numbers.length > 0) {
    const isHuge = numbers.some((number) => Math.abs(number) > Number.MAX_SAFE_INTEGER);
    variants.push({ kind: 'number', format: isHuge ? 'int64' : undefined });
  }
  if (values.some((value) => typeof value === 'boolean')) variants.push({ kind: 'boolean' });
  if (objects.length > 0) variants.push(inferObject(objects));
  if (lists.length > 0) {
    const items = inferShape(lists.flat());
    variants.push({ kind: 'list', items: () => items });
  }
  if (variants.length > 0 && values.includes(null)) variants.push({ kind: 'null' });
  return variants.length > 1 ? { kind: 'union', variants } : (variants[0] ?? unknownShape);
}
