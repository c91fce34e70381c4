import {
  isList,
  isObject,
  isPlainObject,
  ownProperty,
  setOwn,
  type PlainObject,
} from '../../common/plain-object.js';
import { setSpelling, spellingOf } from '../../common/spelling.js';
import { isEdited, knownValue } from '../../model/baseline.js';
import { revert } from '../../model/changes.js';
import type { Model } from '../../model/model.js';
import { planFor, type Attribute } from '../../model/plan.js';
import { isRecord, stateOf, type Tracked } from '../../model/record-state.js';
import { isSame, snapshot } from '../../model/snapshot.js';
import { statusOf } from '../../model/watch.js';
import { literalFor, namesAnother, recordNamedBy } from './chosen-record.js';
import { isBlankField, isSameFormValue, origin, originOf } from './origin.js';

/** The edits that one form has made to an attribute since it was clean. */
interface Run {
  /** What the field showed then. */
  readonly clean: unknown;
  readonly baseline: unknown;
  /** The attribute after the last of them. */
  readonly value: unknown;
}

/** Whether a field of `next` is an edit. Where nothing was shown to compare with, a blank for no value is none. */
function isEdit(next: PlainObject, shown: unknown, current: PlainObject | undefined, key: string): boolean {
  if (shown === undefined && current && (ownProperty(current, key) ?? null) === null)
    return !isBlankField(next[key]);
  return !isSameFormValue(next[key], ownProperty(shown, key));
}

/** The object that each row shows. A deep copy of the form's value has lost that, so it is found by its values. */
function sourcesOf(rows: readonly unknown[], shownRows: readonly unknown[]): unknown[] {
  const claimed = new Set(rows.map(originOf));
  return rows.map((row) => {
    if (!isPlainObject(row) || origin in row) return originOf(row);
    const source = originOf(
      shownRows.find((each) => !claimed.has(originOf(each)) && isSameFormValue(row, each)),
    );
    claimed.add(source);
    return source;
  });
}

/** A form's value is plain data. This takes the edits between two such values over to a record. */
export class FormEdits {
  private readonly runs = new WeakMap<Tracked, Map<Attribute, Run | undefined>>();

  /** Assigns the attributes whose fields differ between `shown` and `next`, in embedded records too. */
  apply(record: Tracked, next: PlainObject, shown: unknown): Tracked {
    const values: PlainObject = {};
    for (const attribute of planFor(record).writable) {
      const { name } = attribute;
      if (next[name] === undefined || !isEdit(next, shown, record, name)) continue;
      const known = knownValue(record, attribute);
      const peers = [record[name], known].flat().filter(isRecord);
      const value = this.edited(next[name], ownProperty(shown, name), record[name], peers);
      const run = this.extendRun(record, attribute, ownProperty(shown, name), value);
      // An input can't show the difference between '', null and no value, so emptying it again is no change.
      const isEmptied = value === '' || value === null;
      const differsByBlanks = run && isSameFormValue(next[name], run.clean) && !isSame(value, known);
      const isUndone = (isEmptied && known === undefined) || differsByBlanks;
      if (isUndone && !statusOf(record).isSaving) revert([record, attribute]);
      else values[name] = isEmptied && known === null ? null : value;
    }
    (record as unknown as Model<PlainObject>).assign(values); // Every record is a `Model`.
    return record;
  }

  /** There is no run once something else has changed the attribute, or a write may have reached the server. */
  private extendRun(record: Tracked, attribute: Attribute, shown: unknown, value: unknown): Run | undefined {
    const runs = this.runs.get(record) ?? new Map<Attribute, Run | undefined>();
    const { baseline: baselines, uncertain } = stateOf(record);
    const baseline = baselines[attribute.index];
    const last = runs.get(attribute);
    const goesOn = last && last.baseline === baseline && isSame(last.value, record[attribute.name]);
    const start = isEdited(record, attribute) ? goesOn && last : { clean: shown, baseline };
    const run = start && !uncertain?.has(attribute.name) ? { ...start, value: snapshot(value) } : undefined;
    this.runs.set(record, runs.set(attribute, run));
    return run;
  }

  /** What a value becomes when its field goes from `shown` to `next`. `peers` are the records that have had its place. */
  private edited(
    next: unknown,
    shown: unknown,
    current: unknown,
    peers: readonly Tracked[] = [current].flat().filter(isRecord),
  ): unknown {
    if (isList(next)) return setSpelling(this.editedRows(next, shown, peers), spellingOf(current));
    if (!isPlainObject(next)) return next;
    const source = originOf(next);
    const before = originOf(shown) === source ? shown : undefined;
    if (isRecord(source)) {
      if (!namesAnother(next, source)) return this.apply(source, next, before);
      const literal = literalFor(next, before, source);
      return recordNamedBy(next, peers) ?? (isBlankField(literal) ? null : literal);
    }
    const named = recordNamedBy(next, peers);
    if (named) return this.apply(named, next, before);
    return this.editedObject(next, before, source ?? (before && !isRecord(current) ? current : undefined));
  }

  /** Rows may have moved, so each is compared with the one that showed the same object. */
  private editedRows(next: readonly unknown[], shown: unknown, peers: readonly Tracked[]): unknown[] {
    const shownRows = isList(shown) ? shown : [];
    const bySource = new Map(shownRows.map((row) => [originOf(row), row]));
    return sourcesOf(next, shownRows).map((source, index) => {
      const row = next[index];
      if (!source) return this.edited(row, undefined, undefined, peers);
      if (isSameFormValue(row, bySource.get(source))) return source;
      // An emptied row is still a row.
      return this.edited(row, bySource.get(source), source, peers) ?? {};
    });
  }

  /** A copy of a nested value with the edits. It keeps its class, its spelling on the wire, and the fields that the form doesn't show. */
  private editedObject(next: PlainObject, shown: unknown, current: unknown): PlainObject {
    const existing = isObject(current) ? current : undefined;
    const base = existing ?? {};
    const result = Object.assign(Object.create(Reflect.getPrototypeOf(base)) as PlainObject, base);
    for (const key of Object.keys({ ...(isObject(shown) && shown), ...next })) {
      if (!Object.hasOwn(next, key)) Reflect.deleteProperty(result, key);
      else if (isEdit(next, shown, existing, key)) {
        setOwn(result, key, this.edited(next[key], ownProperty(shown, key), ownProperty(base, key)));
      }
    }
    return setSpelling(result, spellingOf(base));
  }
}
