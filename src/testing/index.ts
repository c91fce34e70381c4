export { createStubs, type StubMethod, type Stubs } from './create-stubs.js';
export { networkError, reply, type ReplyOptions, type StubReply } from './replies.js';
export type { StubRequest } from './stub-request.js';
export type { Drift } from './field-survey.js';
export { watchDrift, type DriftWatch } from './watch-drift.js';
