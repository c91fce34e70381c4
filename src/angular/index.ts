export { injectClient, injectResource, provideKyrie, type KyrieOptions } from './providers.js';
export { recordSignal } from './record-signal.js';
