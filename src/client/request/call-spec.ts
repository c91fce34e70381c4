import type { RequestOptions } from '../options.js';
import type { Retry } from '../retry-options.js';
import type { FormRules } from './form.js';
import type { HeaderValues } from './headers.js';
import type { ParamStyles } from './query.js';

/** A URL that a response pointed to, as `Reply.resolveLink` gives it. */
export interface Link {
  readonly url: string;
  /** The response came after trust was lost, so the link gets no credentials wherever it points. */
  readonly anonymous?: boolean | undefined;
}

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
  form?: FormRules | undefined;
  /** Asked for only if a log or an error is written. */
  secretKeys?: () => Iterable<string>;
  secretValues?: () => Iterable<string>;
  /** Statuses that are a `ValidationError` besides 422. */
  invalidStatuses?: readonly number[] | undefined;
  /** The key to use where the client would make an idempotency key. */
  ownKey?: string | undefined;
  /** `path` is a whole URL that came from a parameter, so a server may have chosen it. */
  pathIsLink?: boolean | undefined;
  /** The request goes here. `path` stays as the user called it, because trust starts there. */
  link?: Link | undefined;
}
