export { jsonApi, type JsonApiOptions } from './json-api.js';
export { linkage } from './linkage.js';
export { jsonApiPages } from './pages.js';
export type { JsonApiQuery } from './query.js';
export { readDocument } from './read-document.js';
