export { Param, Read, Write, type AttributeDecorator } from './decorators/attributes.js';
export { Crud, type CrudClass, type CrudOptions } from './decorators/crud.js';
export {
  Delete,
  Get,
  Patch,
  Post,
  Put,
  type EndpointDecorator,
  type VerbDecorator,
} from './decorators/endpoints.js';
export { Resource, type ResourceDecorator } from './decorators/resource.js';
export type { Action, Many, One, Paged, Streamed } from './endpoint/method-types.js';
export type { EndpointOptions, ParamOptions, ResourceOptions } from './endpoint/options.js';
export { responseOf } from './endpoint/response-of.js';

export type { Attributes, Changes, Errors, Ref, Writable } from './model/attribute-types.js';
export { copyOf, type CopyOptions } from './model/copy-of.js';
export { dictionaryOf } from './model/dictionary.js';
export { mergeWire } from './model/merge/merge-wire.js';
export { sendAs, type SendAsOptions } from './model/convert/send-as.js';
export { Model } from './model/model.js';
export type { AttributeOptions, Hooks } from './model/options.js';
export { statusOf, watch, type RecordStatus } from './model/watch.js';

export { awaitable, type AwaitablePaged } from './endpoint/awaitable.js';
export type { Collection, PagesOptions } from './pagination/collection.js';
export { cursor, type CursorOptions } from './pagination/cursor.js';
export { linkHeader } from './pagination/link-header.js';
export { nextUrl, type NextUrlOptions } from './pagination/next-url.js';
export { offset, type OffsetOptions } from './pagination/offset.js';
export { pageNumber, type PageNumberOptions } from './pagination/page-number.js';
export type { PageValue } from './pagination/page-value.js';
export type { PagePosition, PageRequest, Paginator, WirePage } from './pagination/paginator.js';
export type { Page } from './pagination/page.js';

export { createClient, type Client, type ClientMethod } from './client/create-client.js';
export type {
  CallOptions,
  ClientOptions,
  Progress,
  RequestOptions,
  ThrowOn,
  Transport,
} from './client/options.js';
export type { BodyFormat } from './client/request/body.js';
export type {
  ClientEvents,
  FailureEvent,
  RequestEvent,
  ResponseEvent,
  RetryEvent,
} from './client/observers/events.js';
export type { HeaderValues } from './client/request/headers.js';
export type { Middleware, MiddlewareContext } from './client/middleware.js';
export type { ArrayFormat, ParamStyle } from './client/request/query.js';
export type { ClientResponse, ResponseInfo } from './client/response/reply.js';
export type { Retry, RetryOptions } from './client/retry-options.js';
export type { RateLimit } from './client/send/rate-limit.js';
export { rateLimit, type RateLimitOptions } from './client/rate-limit/rate-limit.js';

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
