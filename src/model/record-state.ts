import { tick } from '../common/clock.js';
import { KyrieError } from '../common/errors.js';
import type { PlainObject } from '../common/plain-object.js';
import type { Errors } from './attribute-types.js';

/** The client that a record was loaded through, and the one that the loading class declares. */
export interface Binding {
  readonly client: unknown;
  readonly declared: unknown;
}

export const noErrors: Errors = Object.freeze({});

/** All that a record knows besides its attributes. Most records never need the optional fields, so none is set up. */
export class RecordState {
  /** Tells records apart where `===` can't, as behind a proxy. */
  readonly serial = tick();
  /** By attribute index: a copy of the value that the server last knew, or else of the field's default. */
  baseline: unknown[] = [];
  /** The fields that the server has sent. They show which values it has told, and how it spells them. */
  wire: PlainObject | undefined = undefined;
  /** The request that first loaded the record, and when that was sent. */
  source: string | undefined = undefined;
  loadedAt = 0;
  isOnServer = false;
  response: unknown = undefined;
  /** The store that holds the record. */
  store: object | undefined = undefined;

  declare isDestroyed?: boolean;
  declare errors?: Errors | undefined;
  declare etag?: string | undefined;
  /** When the request that brought the ETag was sent. */
  declare etagAt?: number;
  /** Made by `copyOf`, so no store takes it for the original. */
  declare isCopy?: boolean;

  /** Attributes that are changes even if equal to the baseline, since the server's value is unknown. */
  declare mustSend?: Set<string>;
  /** The attributes that the server has been sent. */
  declare written?: Set<string>;
  /** The edited attributes that a write in flight carries. */
  declare sending?: readonly string[] | undefined;
  /** By attribute: other wire values that the server may hold, as after a lost answer. */
  declare uncertain?: Map<string, unknown[]>;
  /** When each attribute was last set through `assign`. */
  declare assignedAt?: Map<string, number>;

  /** The last values of fields that the server has since cleared or dropped, which still show their spelling. */
  declare formerWire?: PlainObject | undefined;
  /** By request: the fields that its answers have held. */
  declare fieldsByRequest?: Map<string, Set<string>>;
  /** By wire key: when the request that last brought the field was sent, if that was after the first load. */
  declare receivedAt?: Map<string, number>;
  /** When a write of its own last succeeded. */
  declare savedAt?: number;
  /** When a write that may have changed it last ended. A read that was sent before then may be out of date. */
  declare writtenAt?: number;

  /** A creation without an idempotency key whose answer was lost. */
  declare lostCreation?: { readonly error: unknown; readonly at: number };
  /** A creation whose outcome is unknown: its idempotency key, and the values that every try has sent alike. */
  declare creation?:
    { readonly endpoint: string; readonly key: string; readonly values: unknown[] } | undefined;
  /** The answer to its deletion was lost. */
  declare mayBeDestroyed?: boolean;

  /** Settles once the calls made so far have. */
  declare queue?: Promise<unknown> | undefined;
  /** How many of its writes and reloads are waiting or in flight. */
  declare writes?: number;
  declare reloads?: number;
  /** What its last call threw. */
  declare failure?: unknown;
  /** When a change was last reported. */
  declare changedAt?: number;
  declare watchers?: Set<(changedAt: number) => void>;

  constructor(
    public binding: Binding | undefined,
    /** The constructor's argument, until the fields have their defaults. */
    public pending: object | undefined,
  ) {}
}

// A property, since a private field or a WeakMap can't be reached through a proxy.
const stateKey = Symbol('kyrie.state');

/** A record, as Kyrie's own code sees it. */
export type Tracked = PlainObject & { readonly isDirty: boolean; readonly [stateKey]: RecordState };

export function attachState(record: object, state: RecordState): void {
  // A proxy may wrap only the values of writable properties.
  Object.defineProperty(record, stateKey, { value: state, writable: true });
}

export const isRecord = (value: unknown): value is Tracked =>
  typeof value === 'object' && value !== null && stateKey in value;

/** Checks that an object is a record. A copy that a library made has its class and attributes, but not its state. */
export function tracked(record: unknown): Tracked {
  if (isRecord(record)) return record;
  throw new KyrieError(
    'Expected a record that Kyrie made. A clone of one has lost its changes and its client: use copyOf(record).',
  );
}

export const stateOf = (record: Tracked): RecordState => record[stateKey];

export const serialOf = (record: Tracked): number => record[stateKey].serial;
