import type { Chain } from '../auth/trust.js';
import type { Middleware } from '../middleware.js';
import type { Body } from './body.js';

/** What every attempt of a call starts from. It never changes. */
export interface PreparedRequest {
  readonly method: string;
  /** Absolute, and without user info. */
  readonly url: string;
  /** By lower-case name. A `Headers` would check each again at every read and write. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body?: Body | undefined;
  /** The client's `auth`, less any scheme whose header the call sets itself. */
  readonly auth: readonly Middleware[];
  readonly chain: Chain;
  /** The `Authorization` that was made from user info in a URL. */
  readonly userInfoHeader?: string | undefined;
  readonly requestId?: string | undefined;
  /** The name of the header that holds the idempotency key, if the request has one. */
  readonly idempotencyHeader?: string | undefined;
}

export const noHeaders: PreparedRequest['headers'] = new Map();
