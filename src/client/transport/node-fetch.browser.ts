import type * as full from './node-fetch.js';

// Under the `browser` condition. A browser doesn't say why a request failed.

export const keepsUploadsInMemory: typeof full.keepsUploadsInMemory = () => false;
export const explainSilence: typeof full.explainSilence = () => undefined;
export const neverConnected: typeof full.neverConnected = () => false;
