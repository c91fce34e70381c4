import { rounded } from '../../common/exact-number.js';
import { isData } from '../../common/json.js';
import { isList, ownProperty, type PlainObject } from '../../common/plain-object.js';
import { parseDate } from '../../model/convert/dates.js';
import { isLink } from '../../model/convert/links.js';
import type { Attribute } from '../../model/plan.js';

/** How the values in an answer compare with those that were sent. */
export interface Echo {
  readonly alike: number;
  readonly unlike: number;
  /** Those that an answer could have repeated. */
  readonly sent: number;
}

/** What `unwrap` has linked may run in a circle, or in a chain that is deeper than the stack. */
const deepest = 100;

/** Equality that allows for what servers do to a value as they store it: trimming, case, quotes and added fields. */
function resembles(sent: unknown, got: unknown, compared = new Set<object>(), depth = 0): boolean {
  if (isList(sent) !== isList(got) || isData(sent) !== isData(got)) return false;
  if (isList(sent) && isList(got) && sent.length !== got.length) return false;
  if (isData(sent) && isData(got)) {
    // Linked objects may lead on without end, and their ids say enough.
    if (isLink(sent)) return resembles(sent.id, ownProperty(got, 'id'));
    if (compared.has(sent) || depth === deepest) return true;
    compared.add(sent);
    return Object.entries(sent).every(
      ([key, item]) =>
        !Object.hasOwn(got, key) || resembles(item, Reflect.get(got, key), compared, depth + 1),
    );
  }
  const [a = '', b = ''] = [sent, got].map((value) => String(value).trim().toLowerCase());
  const time = typeof sent === 'string' && parseDate(sent)?.getTime();
  return a === b || (!!a && !!b && Number(a) === Number(b)) || time === (parseDate(got)?.getTime() ?? NaN);
}

const isEmpty = (value: unknown): boolean =>
  value === null || value === '' || (isData(value) && Object.keys(value).length === 0);

/** `fields` has its nested keys flat. */
export function echoIn(fields: PlainObject, values: Iterable<readonly [Attribute, unknown]>): Echo {
  let [alike, unlike, sent] = [0, 0, 0];
  for (const [{ readKey, writeOnly, secret }, exact] of values) {
    const [value, got] = [rounded(exact), ownProperty(fields, readKey)];
    // A file comes back as a URL, a link by id as the whole record, and a secret not at all.
    const isComparable = typeof value === 'object' ? isData(value) : value !== undefined && !isData(got);
    if (writeOnly || secret || !isComparable) continue;
    // Servers leave out what is empty.
    if (got !== undefined || !isEmpty(value)) sent++;
    if (got === undefined) continue;
    if (resembles(value, got)) alike++;
    else unlike++;
  }
  return { alike, unlike, sent };
}

/** Whether an answer repeats enough of what was sent to be about it. */
export const isEcho = ({ alike, unlike, sent }: Echo): boolean => alike > unlike && alike * 2 >= sent;
