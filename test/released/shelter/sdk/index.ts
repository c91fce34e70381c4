export * from './api.js';
export * from './models/api-file.js';
export * from './models/daily-report-result.js';
export * from './models/keeper.js';
export * from './resources/pet.js';
export * from './resources/reports-api.js';
export * from './resources/team.js';
export * from './resources/visit-representation.js';
