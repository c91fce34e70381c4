import type { Observer } from './observers/observer.js';
import type { ResolvedOptions } from './resolve-options.js';

/** All that stands behind a client: its options, which are fixed, and its observers, which come and go. */
export interface Settings extends ResolvedOptions {
  /** Replaced at each change, so that a listener may remove itself while the list is walked. */
  observers: readonly Observer[];
}
