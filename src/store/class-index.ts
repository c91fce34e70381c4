import type { PlainObject } from '../common/plain-object.js';
import { identifyingNames, isBlank, keyFrom, keyOf } from '../model/identity.js';
import type { Attribute, Plan } from '../model/plan.js';
import type { Tracked } from '../model/record-state.js';
import { WeakIndex } from './weak-index.js';

/** What tells a record from the others of its class. Most ids are small integers, which a map finds fastest as numbers. */
export type Key = string | number | undefined;

const compact = (key: string | undefined): Key =>
  key !== undefined && /^[1-9]\d{0,8}$/.test(key) ? Number(key) : key;

/** The held records of one concrete class. */
export class ClassIndex {
  /** The attributes that may hold records. */
  readonly holders: readonly Attribute[];
  private readonly parents: readonly Attribute[];
  private readonly records = new WeakIndex<Key, Tracked>();

  constructor(readonly plan: Plan) {
    this.holders = plan.attributes.filter(({ type, decode }) => type ?? decode ?? plan.transformer);
    this.parents = plan.attributes.filter(({ role }) => role === 'param');
  }

  keyOf(record: Tracked): Key {
    const { plan } = this;
    const id = plan.id?.role === 'read' && record[plan.id.name];
    return typeof id === 'number' && id > 0 && id < 1e9 && Number.isInteger(id)
      ? id
      : compact(keyOf(record, plan));
  }

  /** The key of the record that some parameters name. As for `Crud`'s `find`, a single id may be called `id`. */
  keyIn(params: PlainObject): Key {
    return compact(
      keyFrom(identifyingNames(this.plan).map((name) => params[name] ?? (this.plan.id && params.id))),
    );
  }

  /** An id may be unique only under a parent, so records with different `@Param` values are different. */
  private hasSameParents(record: Tracked, params: PlainObject): boolean {
    return this.parents.every(
      ({ name }) =>
        isBlank(record[name]) || isBlank(params[name]) || keyFrom([record[name]]) === keyFrom([params[name]]),
    );
  }

  /** The record with a key, unless `params` leave open which of several is meant. */
  find(key: Key, params: PlainObject): Tracked | undefined {
    const listed = this.records.get(key);
    if (listed.length === 0) return undefined;
    // A record that was renamed is still listed under its old key.
    const found = listed.filter(
      (record) => this.keyOf(record) === key && this.hasSameParents(record, params),
    );
    return found.length === 1 ? found[0] : undefined;
  }

  /** Makes a record the one for a key, in place of any other with the same parents. */
  set(key: Key, record: Tracked): void {
    if (key === undefined) return;
    const { records, parents } = this;
    // A record that doesn't know its parents takes the place of none.
    const stays = (other: Tracked): boolean =>
      other !== record &&
      parents.some(({ name }) =>
        isBlank(record[name]) ? !isBlank(other[name]) : !this.hasSameParents(other, record),
      );
    records.set(key, record, parents.length > 0 ? records.get(key).filter(stays) : []);
  }
}
