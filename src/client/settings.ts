import type { Observer } from './observers/observer.js';
import type { CallSpec } from './request/call-spec.js';
import type { Reading } from './send/reading.js';
import type { ResolvedOptions } from './resolve-options.js';

export type Send = <Result>(spec: CallSpec, reading: Reading<Result>) => Promise<Result>;

/** All that stands behind a client: its options, which are fixed, and its observers, which come and go. */
export interface Settings extends ResolvedOptions {
  /** Replaced at each change, so that a listener may remove itself while the list is walked. */
  observers: readonly Observer[];
  /** Stands around each call of this very client, and of none that extends it. */
  intercept?: <Result>(spec: CallSpec, reading: Reading<Result>, next: Send) => Promise<Result>;
}
