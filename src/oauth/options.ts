import type { ClientAuth } from 'oauth4webapi';
import type { Credential } from '../client/auth/credential.js';
import type { Transport } from '../client/options.js';

/** What the issuer gave. It can be stored as JSON, and spread into the options of a later `oauth2`. */
export interface Tokens {
  readonly accessToken: string;
  /** The one to use next time, whether or not it is new. `undefined` with client credentials. */
  readonly refreshToken: string | undefined;
  /** When the access token expires, as `Date.now()` counts; `undefined` if the issuer didn't say. */
  readonly expiresAt: number | undefined;
}

interface GrantOptions {
  clientId: string;
  /** Default: none, for a public client. */
  clientSecret?: Credential | undefined;
  /** Default: none, which leaves the scope to the issuer. */
  scope?: string | readonly string[] | undefined;
  /** Acts for a user. A function is asked at each renewal. Default: none, which uses client credentials. */
  refreshToken?: Credential | undefined;
  /** Stores new tokens. They are not used until it has finished. */
  onTokens?: ((tokens: Tokens) => unknown) | undefined;
  /** An access token to start with. Default: the first call gets one. */
  accessToken?: string | undefined;
  /** When `accessToken` expires, as `Date.now()` counts. Default: it is used until a 401. */
  expiresAt?: number | undefined;
  /** More fields for the token request, such as `audience` or `resource`. */
  params?: Readonly<Record<string, string>> | undefined;
  /**
   * Where the secret goes: in a header, or in the body. It also takes a method of oauth4webapi, such as
   * `PrivateKeyJwt(key)`. Default: `'basic'`, unless discovery shows that the issuer takes only `'post'`.
   */
  clientAuth?: 'basic' | 'post' | ClientAuth | undefined;
  /** Milliseconds for a request to the issuer, with its retries. Default: 30,000. */
  timeout?: number | undefined;
  /** The transport to the issuer, such as a `pool()`. Default: the global `fetch`. */
  fetch?: Transport | undefined;
}

export type OAuth2Options = GrantOptions &
  (
    | {
        /** The issuer's token endpoint. */
        tokenUrl: string | URL;
        issuer?: undefined;
      }
    | {
        /** The issuer's URL, from which the token endpoint is discovered. */
        issuer: string | URL;
        tokenUrl?: undefined;
      }
  );
