import type { RequestOptions } from '../options.js';
import type { Retry } from '../retry-options.js';
import type { HeaderValues } from './headers.js';
import type { ParamStyles } from './query.js';

/** What to send. The fields past `RequestOptions` are for the layers above the client. */
export interface CallSpec extends RequestOptions {
  method: string;
  path: string;
  resource?: string;
  endpoint?: string;
  pathTemplate?: string;
  /** The endpoint's headers and retry options, which lie between the client's and the call's. */
  outerHeaders?: readonly (HeaderValues | undefined)[];
  outerRetry?: Retry | undefined;
  styles?: ParamStyles | undefined;
  /** Asked for only if a log or an error is written. */
  secretKeys?: () => Iterable<string>;
  secretValues?: () => Iterable<string>;
  /** Statuses that are a `ValidationError` besides 422. */
  invalidStatuses?: readonly number[] | undefined;
  /** The key to use where the client would make an idempotency key. */
  ownKey?: string | undefined;
  /** A server chose `path`. This is the absolute URL that the user called, or else `path` again. */
  followsLink?: string | undefined;
}
