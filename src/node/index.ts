export { cookies, type CookiesOptions } from './cookies.js';
export { pool } from './pool.js';
export type { Pool } from './pool-type.js';
export type { PoolOptions } from './pool-options.js';
export type { PemSource, TlsOptions } from './tls.js';
export { withRequestId } from './request-id.js';
export { userAgent, type UserAgentOptions } from './user-agent.js';
