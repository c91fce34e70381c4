import type { PlainObject } from '../common/plain-object.js';
import type { Errors } from './attribute-types.js';

/** The client that a record was loaded through, and the one that the loading class declares. */
export interface Binding {
  readonly client: unknown;
  readonly declared: unknown;
}

export const noErrors: Errors = Object.freeze({});

let clock = 0;

/** A number that is larger than every earlier one, to put events in order. */
export const tick = (): number => ++clock;

/** All that a record knows besides its attributes. */
export class RecordState {
  /** Tells records apart where `===` can't, as behind a proxy. */
  readonly serial = tick();
  /** By attribute index: a copy of the value that the server last knew, or else of the field's default. */
  baseline: unknown[] = [];
  /** Attributes that are changes even if equal to the baseline, since the server's value is unknown. */
  given: Set<string> | undefined = undefined;
  /** The attributes that the server has been sent. */
  written: Set<string> | undefined = undefined;
  /** When each attribute was last set through `assign`. */
  assignedAt: Map<string, number> | undefined = undefined;
  /** When a write of its own last succeeded. */
  savedAt = 0;
  /** A creation without an idempotency key whose answer was lost. */
  lostCreation: { readonly error: unknown; readonly at: number } | undefined = undefined;
  /** The fields that last crossed the wire, which show how the server spells each value. */
  wire: PlainObject | undefined = undefined;
  /** A creation whose outcome is unknown: its idempotency key, and the values that every try has sent alike. */
  creation: { readonly key: string; readonly values: unknown[] } | undefined = undefined;
  isOnServer = false;
  isDestroyed = false;
  errors = noErrors;
  response: unknown = undefined;
  etag: string | undefined = undefined;
  /** Settles once the calls made so far have. */
  queue: Promise<unknown> | undefined = undefined;
  watchers: (() => void)[] | undefined = undefined;

  constructor(
    public binding: Binding | undefined,
    /** The constructor's argument, until the fields have their defaults. */
    public pending: object | undefined,
  ) {}
}

// A property, since a private field or a WeakMap can't be reached through a proxy.
const stateKey = Symbol('kyrie.state');

/** A record, as Kyrie's own code sees it. */
export type Tracked = PlainObject & { readonly [stateKey]: RecordState };

export function attachState(record: object, state: RecordState): void {
  // A proxy may wrap only the values of writable properties.
  Object.defineProperty(record, stateKey, { value: state, writable: true });
}

export const isRecord = (value: unknown): value is Tracked =>
  typeof value === 'object' && value !== null && stateKey in value;

/** `Model`'s constructor gave every instance its state. */
export const tracked = (record: object): Tracked => record as Tracked;

export const stateOf = (record: Tracked): RecordState => record[stateKey];

/** Calls `watcher` whenever Kyrie changes the record. Returns a function that stops. */
export function watchRecord(record: object, watcher: () => void): () => void {
  const state = stateOf(tracked(record));
  state.watchers = [...(state.watchers ?? []), watcher];
  return () => void (state.watchers = state.watchers?.filter((other) => other !== watcher));
}

export function notify(record: Tracked): void {
  for (const watcher of stateOf(record).watchers ?? []) watcher();
}
