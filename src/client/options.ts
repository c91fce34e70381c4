import type { KyInstance } from 'ky';
import type { LogOptions } from '../logging/options.js';
import type { BodyFormat } from './request/body.js';
import type { HeaderValues } from './request/headers.js';
import type { Middleware } from './middleware.js';
import type { ArrayFormat, Query } from './request/query.js';
import type { Retry } from './retry-options.js';
import type { RateLimit } from './send/rate-limit.js';

/**
 * `on` lists the statuses that throw, in place of the usual ones (300 and up, but for 304); a list that holds none
 * of those adds to them. `except` takes away.
 */
export type ThrowOn =
  | { on?: readonly number[] | undefined; except?: readonly number[] | undefined }
  | ((status: number) => boolean);

export type Transport = (request: Request, init?: RequestInit) => Promise<Response>;

export interface ClientOptions {
  /** Paths append to this URL's path. Without it, they are absolute URLs. */
  baseUrl?: string | URL | undefined;
  /** Sent with every call to a trusted origin. A function is asked at each call. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /** `bearer`, `basic`, `apiKey`, `hmac` or a middleware, or several. Runs last, and for trusted origins only. */
  auth?: Middleware | readonly Middleware[] | undefined;
  /** Origins besides the base URL's that may receive credentials and default headers. */
  trustedOrigins?: readonly string[] | undefined;
  /** Runs at each attempt. The first is outermost. */
  middleware?: readonly Middleware[] | undefined;
  /** Milliseconds for one attempt, body included. Default: 30,000. */
  timeout?: number | false | undefined;
  /** Milliseconds for a whole call, with its queueing, attempts and waits. Default: no limit. */
  totalTimeout?: number | false | undefined;
  /** Default: twice, for idempotent methods, on network errors, timeouts, 408, 429, 500, 502, 503 and 504. */
  retry?: Retry | undefined;
  /** Gives each POST and PATCH a key, which makes it retryable. `true` is `Idempotency-Key`. Default: off. */
  idempotencyKey?: boolean | string | undefined;
  /** The most calls in flight. Default: no limit. */
  concurrency?: number | undefined;
  /** Paces attempts: `rateLimit({ requests, per })`. Default: no limit. */
  rateLimit?: RateLimit | undefined;
  /** Which statuses throw. Default: 300 and up, but for 304. */
  throwOn?: ThrowOn | undefined;
  /** An `Action` that validation refuses throws `ValidationError` rather than resolve `false`. Default: off. */
  throwOnInvalid?: boolean | undefined;
  /** `X-Request-Id`. Default: a UUID, except in browsers, where it would force a preflight. */
  requestId?: boolean | (() => string | undefined) | undefined;
  /** How a query spells lists, or a function that writes the whole query. Default: `'repeat'`. */
  arrayFormat?: ArrayFormat | ((query: Record<string, unknown>) => string) | undefined;
  /** Default: `JSON.parse`, with integers past 2^53 as `bigint`. */
  parseJson?: ((text: string) => unknown) | undefined;
  /** Default: `JSON.stringify`, with a `bigint` as its digits. */
  stringifyJson?: ((value: unknown) => string) | undefined;
  /** The most bytes of a buffered body, after decompression. Default: 256 MiB. */
  maxResponseSize?: number | undefined;
  /** Logs each attempt, redacted. Default: off. */
  log?: boolean | LogOptions | undefined;
  /** The transport. Default: the global `fetch`. */
  fetch?: Transport | undefined;
  /** A ky instance to build on. Its hooks and options apply, unless an option here overrides them. */
  ky?: KyInstance | undefined;
}

export interface Progress {
  /** From 0 to 1. */
  percent: number;
  transferredBytes: number;
  /** 0 where the size is not known. */
  totalBytes: number;
}

export interface CallOptions {
  /** Aborts the call, which rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** These win over the endpoint's and the client's. `undefined` removes one. */
  headers?: HeaderValues | undefined;
  /** Added to the query, under these very names. */
  query?: Query | undefined;
  /** Sent in place of the payload: data for JSON, or a string, bytes, `Blob`, `FormData` or stream. */
  body?: unknown;
  /** Milliseconds for one attempt. */
  timeout?: number | false | undefined;
  retry?: Retry | undefined;
  /** The key itself; `true` to make one; `false` for none. */
  idempotencyKey?: boolean | string | undefined;
  /** Names this call's log entries. */
  eventType?: string | undefined;
  /** An `Action` that validation refuses throws `ValidationError` rather than resolve `false`. */
  throwOnInvalid?: boolean | undefined;
  onUploadProgress?: ((progress: Progress) => void) | undefined;
  onDownloadProgress?: ((progress: Progress) => void) | undefined;
}

/** The options of a call on the plain client. */
export interface RequestOptions extends CallOptions {
  /** How `body` is written. Default: `'json'`, or `'multipart'` where it holds a file. */
  format?: BodyFormat | undefined;
  /** What `data` is. Default: parsed JSON where the body is JSON, and its text otherwise. */
  returns?: 'json' | 'text' | 'blob' | 'stream' | undefined;
}
