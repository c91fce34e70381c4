export type { StoreEvent } from '../endpoint/record-store.js';
export { createStore, type Store } from './create-store.js';
