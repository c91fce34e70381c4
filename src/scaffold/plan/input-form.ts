import { plain, wordsOf } from '../names/words.js';
import { alternativesOf, scalarOf, type ObjectShape, type Property, type Shape } from '../openapi/shape.js';
import { recordOf } from './merge-shapes.js';

/** What to send of an object: nothing, the value under one key, or its fields, some by rules of their own. */
export type SendRule = false | string | ReadonlyMap<string, SendRule>;

/** How a value that the server returns in one form is sent in another. It becomes a call of Kyrie's `sendAs`. */
export interface InputForm {
  /** The kinds of value that the request takes, such as `string` or `object[]`. Nothing for any. */
  readonly accepts: readonly string[] | undefined;
  readonly rule: SendRule | undefined;
  /** A value is sure to suit the request as it was loaded. */
  readonly fitsAsLoaded: boolean;
}

/** Shapes may form cycles; below this depth a value is sent as it is. */
const deepest = 3;

function kindsOf(shape: Shape, depth = 0): string[] {
  return alternativesOf(shape).flatMap((one) => {
    if (one.kind !== 'list') return one.kind === 'binary' ? 'file' : one.kind;
    return depth > 0 ? 'unknown' : kindsOf(one.items(), 1).map((kind) => `${kind}[]`);
  });
}

/** The alternatives of a shape, or of its items. */
const leavesOf = (shape: Shape) =>
  alternativesOf(shape).flatMap((one) => (one.kind === 'list' ? alternativesOf(one.items()) : one));

function objectOf(shape: Shape): ObjectShape | undefined {
  const variants = leavesOf(shape).filter((leaf) => leaf.kind === 'object');
  return variants.length > 1 ? recordOf({ kind: 'union', variants }) : variants[0];
}

const identifiers = [
  'id',
  'gid',
  'sid',
  'uuid',
  'guid',
  'number',
  'login',
  'username',
  'slug',
  'key',
  'code',
  'name',
  'email',
  'url',
  'href',
];

/** The property by which a request refers to an object. A wrong one would name another record, so it has to be evident. */
function referenceKey(read: ObjectShape, { shape, description = '' }: Property): string | undefined {
  const taken = leavesOf(shape)
    .flatMap((leaf) => scalarOf(leaf) ?? [])
    .filter(({ values }) => values?.join() !== '');
  const fitting = read
    .properties()
    .filter(
      (one) =>
        identifiers.includes(plain(one.key)) && taken.some(({ kind }) => kind === scalarOf(one.shape)?.kind),
    );
  const named = (...words: string[]) => fitting.find(({ key }) => words.includes(plain(key)))?.key;
  if (taken.some(({ format }) => /^ur[il]/.test(format ?? ''))) return named('url', 'href');
  const words = wordsOf(description).map((word) => word.replace(/s$/, ''));
  const mentioned = identifiers.filter((word) => words.includes(word));
  const [first] = mentioned
    .flatMap((word) => named(word) ?? [])
    .sort((a, b) => words.indexOf(plain(a)) - words.indexOf(plain(b)));
  if (first !== undefined) return first;
  const meansId = mentioned.every((word) => word.endsWith('id')) && !named('number');
  return meansId ? (named('id') ?? named('gid', 'sid', 'uuid', 'guid')) : undefined;
}

function fit(read: Shape, written: Property, depth: number): Omit<InputForm, 'accepts'> {
  const [from, to] = [objectOf(read), objectOf(written.shape)];
  const accepted = kindsOf(written.shape);
  const fitsAs = (kindOf: (kind: string) => string) =>
    accepted.some((kind) => kind.startsWith('unknown')) ||
    kindsOf(read).some((kind) => kind !== 'null' && accepted.includes(kindOf(kind)));
  if (!from || depth > deepest || accepted.includes('unknown'))
    return { rule: undefined, fitsAsLoaded: fitsAs(String) };
  const taken = new Map(
    to
      ?.properties()
      .filter(({ readOnly }) => !readOnly)
      .map((one) => [one.key, one]),
  );
  const isComplete = [...taken.values()].every(
    ({ key, required }) => !required || from.properties().some((one) => one.key === key),
  );
  const isShared = taken.size === 0 || from.properties().some(({ key }) => taken.has(key));
  const key = to && isComplete && isShared ? undefined : referenceKey(from, written);
  if (key !== undefined) return { rule: key, fitsAsLoaded: true };
  if (!to) return { rule: false, fitsAsLoaded: false };

  const rules = new Map<string, SendRule>();
  let fitsAsLoaded = isComplete && isShared && fitsAs(String);
  for (const { key: own, shape } of from.properties()) {
    const input = taken.get(own);
    const inner = input && fit(shape, input, depth + 1);
    const rule = inner || to.others ? inner?.rule : false;
    if (rule !== undefined) rules.set(own, rule);
    fitsAsLoaded &&= inner?.fitsAsLoaded ?? true;
  }
  return { rule: rules.size > 0 ? rules : undefined, fitsAsLoaded };
}

export function inputFormOf(read: Shape, written: Property): InputForm {
  const kinds = [...new Set(kindsOf(written.shape))];
  return {
    ...fit(read, written, 0),
    accepts: kinds.some((kind) => kind.startsWith('unknown')) ? undefined : kinds,
  };
}
