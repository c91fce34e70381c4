export { injectClient, injectResource, injectStore, provideKyrie, type KyrieOptions } from './providers.js';
export { recordSignal } from './record-signal.js';
export { pageResource, recordResource, type RecordResourceOptions } from './resources.js';
