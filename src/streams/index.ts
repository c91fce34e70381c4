export { ndjson } from './ndjson.js';
export { sse, type SseOptions } from './sse.js';
export type { Streamed } from '../endpoint/method-types.js';
