import type { Settings } from '../client/settings.js';
import type { PlainObject } from '../common/plain-object.js';
import type { IdentityMap } from '../model/merge/merge.js';
import type { Attribute } from '../model/plan.js';
import type { Tracked } from '../model/record-state.js';
import type { Invocation } from './invocation.js';

export type StoreEvent = 'created' | 'updated' | 'destroyed';

/** What endpoints tell `kyrie/store`. Its own code is in a bundle only where it is imported. */
export interface RecordStore extends IdentityMap {
  /** The server has taken a record's write, which carried `values`. `answer` is the record as it came back. */
  wrote(
    event: StoreEvent,
    record: Tracked,
    values: ReadonlyMap<Attribute, unknown>,
    answer: PlainObject | undefined,
  ): void;
  /** The same for the write of a collection endpoint, with the values of its path. */
  wroteCollection(invocation: Invocation, params: PlainObject, result: unknown, status: number): void;
  reloaded(record: Tracked): void;
}

export const storeKey: unique symbol = Symbol('kyrie.store');

/** The settings of a store's client. Those of a client that is extended from it are made anew, without the store. */
export type StoreSettings = Settings & { [storeKey]?: (invocation: Invocation) => RecordStore | undefined };

/** The store that a call belongs to. A record stays with the one that it was first given to. */
export const storeFor = (settings: StoreSettings, invocation: Invocation): RecordStore | undefined =>
  settings[storeKey]?.(invocation);
