import { bearer } from '../client/auth/bearer.js';
import { asBuiltIn } from '../client/auth/credential.js';
import type { Middleware } from '../client/middleware.js';
import type { OAuth2Options, Tokens } from './options.js';
import { TokenKeeper } from './token-keeper.js';

/**
 * An `auth` that gets its tokens from an OAuth 2 issuer, by client credentials or with a refresh token.
 * It renews them shortly before they expire and after a 401. It needs the package `oauth4webapi`.
 */
export function oauth2(options: OAuth2Options): Middleware {
  const keeper = new TokenKeeper({ ...options });
  return asBuiltIn('authorization', (request, next, context) => {
    // Each request has a `bearer` of its own, so that a 401 discards just the token that it was sent with.
    let used: Tokens | undefined;
    const accessToken = async (): Promise<string> => (used = await keeper.current()).accessToken;
    return bearer(accessToken, { refresh: () => keeper.discard(used) })(request, next, context);
  });
}
