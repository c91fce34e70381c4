import { rounded } from '../../common/exact-number.js';
import { isList, ownProperty } from '../../common/plain-object.js';
import { exactly, isContainer } from '../../common/spelling.js';
import { isDayText, parseDate } from './dates.js';

const flatten = (wire: unknown): unknown[] =>
  isList(wire) ? exactly(wire).flatMap(flatten) : wire === null || wire === undefined ? [] : [wire];

/** What a wire value stands for, if it is read as a value of this kind. */
function meaningOf(wire: unknown, kind: string): unknown {
  const plain = rounded(wire);
  if (plain === undefined || typeof plain === 'object') return undefined;
  if (kind === 'object') return parseDate(plain)?.getTime();
  if (kind === 'boolean') return /^(true|1)$/i.test(String(wire));
  return kind === 'number' ? Number(wire) : String(wire);
}

const styleOf = (wire: unknown): string => (isDayText(wire) ? 'day' : typeof rounded(wire));

/**
 * What the server sent at one place in all the items of a list. An item may have moved, so these show how to spell
 * a value that doesn't carry its own spelling: a number, or a field of an object literal.
 */
export class Precedents {
  private readonly values: unknown[];
  private readonly fields = new Map<string, Precedents>();
  private readonly byMeaning = new Map<string, Map<unknown, unknown>>();
  /** One of the values, if they all have the same style. */
  private readonly typical: unknown;

  constructor(wire: unknown) {
    this.values = flatten(wire);
    this.typical = new Set(this.values.map(styleOf)).size === 1 ? this.values[0] : undefined;
  }

  field(key: string): Precedents {
    let field = this.fields.get(key);
    if (!field)
      this.fields.set(
        key,
        (field = new Precedents(this.values.map((item) => ownProperty(exactly(item), key)))),
      );
    return field;
  }

  /** The precedent for a date or another single value. `inPlace` is the one that had its position. */
  for(value: unknown, inPlace: unknown): unknown {
    const kind = typeof value;
    const meaning = isContainer(value) ? Number(value) : kind === 'bigint' ? String(value) : value;
    if (meaningOf(inPlace, kind) === meaning) return inPlace;
    let index = this.byMeaning.get(kind);
    if (!index)
      this.byMeaning.set(kind, (index = new Map(this.values.map((wire) => [meaningOf(wire, kind), wire]))));
    return index.get(meaning) ?? this.typical;
  }
}
