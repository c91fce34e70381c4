import {
  clientCredentialsGrantRequest,
  ClientSecretPost,
  None,
  processGenericTokenEndpointResponse,
  refreshTokenGrantRequest,
  type AuthorizationServer,
  type ClientAuth,
} from 'oauth4webapi';
import { resolveCredential } from '../client/auth/credential.js';
import type { Client } from '../client/create-client.js';
import type { Retry } from '../client/retry-options.js';
import { HttpError } from '../common/http-errors.js';
import type { PlainObject } from '../common/plain-object.js';
import { checkOptions } from './check-options.js';
import { discover } from './discover.js';
import { Exchange, issuerClient } from './exchange.js';
import type { OAuth2Options, Tokens } from './options.js';

const retryAsUsual: Retry = { methods: ['POST'] };
/** An issuer that sees a refresh token twice may revoke the whole grant, so only a clear "not now" is retried. */
const retryIfUnread: Retry = {
  retryIf: (error) => error instanceof HttpError && (error.status === 429 || error.status === 503),
};

/** oauth4webapi's own also escapes `-`, `_` and `.`, which fails at the many issuers that decode nothing. */
function secretInHeader(secret: string): ClientAuth {
  return (_server, client, _body, headers) => {
    const pair = [client.client_id, secret].map(encodeURIComponent).join(':');
    headers.set('authorization', `Basic ${btoa(pair)}`);
  };
}

function authMethod(
  chosen: OAuth2Options['clientAuth'],
  secret: string | undefined,
  server: AuthorizationServer,
): ClientAuth {
  if (typeof chosen === 'function') return chosen;
  if (secret === undefined) return None();
  const offered = [server.token_endpoint_auth_methods_supported].flat();
  const takesOnlyPost = offered.includes('client_secret_post') && !offered.includes('client_secret_basic');
  return (chosen ? chosen === 'post' : takesOnlyPost) ? ClientSecretPost(secret) : secretInHeader(secret);
}

/**
 * The fields that Kyrie uses. A flaw in another, such as an ID token that nobody asked for, must not cost
 * the new refresh token that came with it.
 */
function usedFields({ access_token, token_type, expires_in, refresh_token }: PlainObject): PlainObject {
  return {
    access_token,
    // Issuers leave the type out, or give a name of their own, for what is a bearer token.
    token_type: typeof token_type === 'string' && /^(dpop|mac)$/i.test(token_type) ? 'other' : 'bearer',
    // Some say 0 for a token that never expires.
    expires_in: Number(expires_in) > 0 ? Number(expires_in) : undefined,
    refresh_token: refresh_token === null || refresh_token === '' ? undefined : refresh_token,
  };
}

/** The authorization server. */
export class Issuer {
  private readonly url: URL;
  private readonly client: Client;
  private server: AuthorizationServer | undefined;

  constructor(private readonly options: OAuth2Options) {
    this.url = checkOptions(options);
    this.client = issuerClient(options);
    const { href } = this.url;
    if (options.tokenUrl !== undefined) this.server = { issuer: href, token_endpoint: href };
  }

  /** Asks for tokens: with this refresh token, or with the client's own credentials if there is none. */
  async grant(refreshToken: string | undefined): Promise<Tokens> {
    const { clientId, clientSecret, clientAuth, scope, params } = this.options;
    const secret =
      clientSecret === undefined
        ? undefined
        : await resolveCredential(clientSecret, 'clientSecret of oauth2');
    const server = (this.server ??= await discover(this.url, this.client));
    const client = { client_id: clientId };
    const auth = authMethod(clientAuth, secret, server);
    const fields = { ...(scope?.length && { scope: [scope].flat().join(' ') }), ...params };
    const retry = refreshToken ? retryIfUnread : retryAsUsual;
    const exchange = new Exchange(this.client, retry, [secret ?? '', refreshToken ?? '']);
    const askedAt = Date.now();
    await (refreshToken
      ? refreshTokenGrantRequest(server, client, auth, refreshToken, {
          ...exchange.options(),
          additionalParameters: fields,
        })
      : clientCredentialsGrantRequest(server, client, auth, fields, exchange.options()));
    exchange.checkIsSuccess();
    const granted = await exchange.checked(
      processGenericTokenEndpointResponse(server, client, exchange.response(usedFields(exchange.body))),
      'expected a bearer token',
    );
    return {
      accessToken: granted.access_token,
      refreshToken: refreshToken && (granted.refresh_token ?? refreshToken),
      expiresAt: granted.expires_in && askedAt + Math.round(granted.expires_in * 1000),
    };
  }
}
