import { isList, isPlainObject } from '../common/plain-object.js';
import { isContainer } from '../common/spelling.js';
import { recall, remember, setAttribute, spellingsOf } from './baseline.js';
import { assignAttribute } from './changes.js';
import { blankInstance, removeEmptyFields } from './construction.js';
import { isReference } from './identity.js';
import { planFor, type Attribute } from './plan.js';
import { serialOf, stateOf, tracked, type RecordState, type Tracked } from './record-state.js';
import { recordsIn, replaceRecords, snapshot } from './snapshot.js';

export interface CopyOptions {
  /** Makes a new record, with the writable attributes and path parameters of this one. Default: a draft of this one. */
  asNew?: boolean | undefined;
}

/** What a copy knows too. The rest belongs to calls and watchers of the original. */
const shared = [
  ...([
    'wire',
    'formerWire',
    'source',
    'loadedAt',
    'savedAt',
    'writtenAt',
    'response',
    'etag',
    'etagAt',
    'errors',
  ] as const),
  ...(['binding', 'store', 'isOnServer', 'isDestroyed', 'creation'] as const),
] satisfies (keyof RecordState)[];
const collections = ['mustSend', 'written', 'uncertain', 'fieldsByRequest', 'receivedAt'] as const;

/** Copies records and those inside them, each once. */
class Copier {
  private readonly copies = new Map<number, readonly [original: Tracked, copy: Tracked]>();

  /** An empty copy, which `finish` fills. */
  record(original: Tracked): Tracked {
    const entry = this.copies.get(serialOf(original)) ?? [original, blankInstance(planFor(original))];
    this.copies.set(serialOf(original), entry);
    return entry[1];
  }

  value(attribute: Attribute, value: unknown): unknown {
    // A value with its own codec may keep its contents private, and is copied through that.
    return recordsIn(value).length > 0 ? this.data(value) : recall(attribute, remember(attribute, value));
  }

  private data(value: unknown): unknown {
    return replaceRecords(snapshot(value), (child) => (isReference(child) ? child : this.record(child)));
  }

  finish(except?: Tracked): void {
    for (const [original, copy] of this.copies.values()) {
      if (copy === except) continue;
      const plan = planFor(original);
      const [from, to] = [stateOf(original), stateOf(copy)];
      for (const attribute of plan.attributes)
        setAttribute(copy, attribute.name, this.value(attribute, original[attribute.name]));
      // Fields that are no attributes, such as those that `afterLoad` computes. A function or a service is the original's.
      for (const [name, value] of Object.entries(original)) {
        const isData = isContainer(value)
          ? isList(value) || isPlainObject(value) || value instanceof Date
          : typeof value !== 'function';
        if (isData && !plan.byName.has(name)) copy[name] = snapshot(value);
      }
      removeEmptyFields(copy, plan);
      for (const key of shared) Reflect.set(to, key, from[key]);
      for (const key of collections) Reflect.set(to, key, snapshot(from[key]));
      to.baseline = from.baseline.map((value) => this.data(value));
      to.isCopy = true;
    }
  }
}

/**
 * An independent record at the same address, with the same changes: a draft to edit in a dialog. The records
 * embedded in it are copies too.
 */
export function copyOf<Type extends { readonly isDirty: boolean }>(
  record: Type,
  { asNew = false }: CopyOptions = {},
): Type {
  const original = tracked(record);
  const copier = new Copier();
  const copy = copier.record(original);
  if (asNew) {
    const plan = planFor(original);
    const state = Object.assign(stateOf(copy), {
      binding: stateOf(original).binding,
      formerWire: spellingsOf(original),
    });
    for (const attribute of plan.attributes) {
      const { name, role } = attribute;
      state.baseline.push(role === 'write' ? remember(attribute, copy[name]) : undefined);
      const value = role === 'read' ? undefined : copier.value(attribute, original[name]);
      if (value === undefined) setAttribute(copy, name, copy[name]);
      else assignAttribute(copy, attribute, value);
    }
    removeEmptyFields(copy, plan);
  }
  copier.finish(asNew ? copy : undefined);
  return copy as unknown as Type; // It is of the record's class.
}
