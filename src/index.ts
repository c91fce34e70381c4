export { createClient, type Client, type ClientMethod } from './client/create-client.js';
export type {
  CallOptions,
  ClientOptions,
  Progress,
  RequestOptions,
  ThrowOn,
  Transport,
} from './client/options.js';
export type { BodyFormat } from './client/body.js';
export type { ClientEvents, FailureEvent, RequestEvent, ResponseEvent, RetryEvent } from './client/events.js';
export type { HeaderValues } from './client/headers.js';
export type { Middleware, MiddlewareContext } from './client/middleware.js';
export type { ArrayFormat, ParamStyle } from './client/query.js';
export type { ClientResponse, ResponseInfo } from './client/reply.js';
export type { Retry, RetryOptions } from './client/retry.js';

export { apiKey, type ApiKeyOptions } from './client/auth/api-key.js';
export { basic } from './client/auth/basic.js';
export { bearer, type BearerOptions } from './client/auth/bearer.js';
export type { Credential } from './client/auth/credential.js';
export { hmac, type HmacOptions } from './client/auth/hmac.js';

export { filterPatterns } from './logging/filters.js';
export type { CallInfo, LogEntry, Logger, LogOptions } from './logging/options.js';

export {
  DecodeError,
  DefinitionError,
  KyrieError,
  NetworkError,
  PaginationError,
  ParamError,
  TimeoutError,
} from './common/errors.js';
export {
  ConflictError,
  ForbiddenError,
  HttpError,
  NotFoundError,
  RateLimitError,
  ServerError,
  UnauthorizedError,
  ValidationError,
} from './common/http-errors.js';
