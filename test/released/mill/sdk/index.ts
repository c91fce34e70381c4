export * from './api.js';
export * from './models/bolt.js';
export * from './models/fibre.js';
export * from './resources/fabric.js';
export * from './resources/reports-api.js';
