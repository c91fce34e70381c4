export { ndjson } from './ndjson.js';
export { sse, type SseOptions } from './sse.js';
