import { isList, isObject, ownProperty, type PlainObject } from '../../common/plain-object.js';
import { plain, singular } from '../names/words.js';
import { isEnvelopeKey } from '../paging/find-list.js';
import { isAside } from '../plan/envelope.js';

export interface Records {
  readonly records: readonly PlainObject[];
  /** The keys that lead to them in the sample. */
  readonly path: readonly string[];
  readonly isList: boolean;
}

const holdsRecords = (value: unknown) => isObject(value) || (isList(value) && value.every(isObject));

const isAboutPages = (key: string) =>
  /pag(e|ing|ination)|cursor|^(next|prev|has|num)|^(limit|offset|skip|size|start)$/.test(plain(key));

/** The key of an envelope's data. An object with an id is a record, whatever else it holds. */
function envelopeKey(
  object: PlainObject,
  nouns: readonly string[],
  idKeys: readonly string[],
): string | undefined {
  const keys = Object.keys(object);
  if (keys.some((key) => idKeys.includes(plain(key)))) return undefined;
  const holders = keys.filter((key) => holdsRecords(object[key]));
  const data = holders.filter(
    (key) => !isAside(key) && !/^(pag(e|ing|ination)|pageinfo|cursors?)$/.test(plain(key)),
  );
  // Beside values of its own, such as a name, a list under some other name is a field of the record.
  const hasFields = keys.some((key) => !holders.includes(key) && !isAside(key) && !isAboutPages(key));
  return (
    holders.find((key) => nouns.includes(plain(singular(key)))) ??
    holders.find(isEnvelopeKey) ??
    (data.length === 1 && !hasFields ? data[0] : undefined)
  );
}

/** The records in a sample, which may be one of them, a list, or an envelope around either. */
export function findRecords(sample: unknown, nouns: readonly string[], idKeys: readonly string[]): Records {
  const path: string[] = [];
  let value = sample;
  while (isObject(value)) {
    const key = envelopeKey(value, nouns, idKeys);
    if (key === undefined) break;
    path.push(key);
    value = ownProperty(value, key);
  }
  return { records: [value].flat().filter(isObject), path, isList: isList(value) };
}
