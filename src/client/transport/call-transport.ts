import type { Call } from '../call.js';
import type { Next } from '../middleware.js';
import type { Transport } from '../options.js';

export const forAttempt: unique symbol = Symbol.for('kyrie.forAttempt');

/** A transport that has to know the call, as Angular's does. It reports progress and failures itself. */
export type CallTransport = Transport & { [forAttempt]?: (call: Call, signal: AbortSignal) => Next };
