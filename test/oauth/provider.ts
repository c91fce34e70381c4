import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { listen, reply, serve } from '../support/server.js';

export const clientId = 'shop';
// It has the characters that Basic authentication has to encode.
export const clientSecret = 'gr33n: tea+/%&= ~secret-of_the.shop';

/** A real authorization server, and an API that takes only the tokens which that server still knows. */
export async function startProvider({ lifetime = 3600, clientKeys = undefined as object | undefined } = {}) {
  const server = createServer();
  const issuer = `http://127.0.0.1:${await listen(server)}`;
  const redirect_uris = ['https://shop.example.com/back'];
  const forUsers = { grant_types: ['authorization_code', 'refresh_token'], redirect_uris };
  const provider = new Provider(issuer, {
    clients: [
      {
        ...forUsers,
        client_id: clientId,
        grant_types: [...forUsers.grant_types, 'client_credentials'],
        ...(clientKeys
          ? { token_endpoint_auth_method: 'private_key_jwt', jwks: { keys: [clientKeys] } }
          : { client_secret: clientSecret }),
      },
      { ...forUsers, client_id: 'public', token_endpoint_auth_method: 'none' },
    ],
    scopes: ['openid', 'offline_access', 'read', 'write'],
    features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
    rotateRefreshToken: true,
    clockTolerance: 0,
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    ttl: { ClientCredentials: lifetime, AccessToken: lifetime, IdToken: 60, RefreshToken: 1e5, Grant: 1e5 },
  });
  const requests: string[] = [];
  const handle = provider.callback();
  server.on('request', (request, response) => {
    requests.push(`${request.method} ${request.url}`);
    void handle(request, response);
  });

  const find = async (value: string) =>
    (await provider.ClientCredentials.find(value)) ?? (await provider.AccessToken.find(value));
  const api = await serve(async ({ headers }) => {
    const token = await find(headers.authorization?.replace('Bearer ', '') ?? 'none');
    if (!token) return reply(401, { error: 'invalid_token' });
    return { scope: token.scope, user: 'accountId' in token ? token.accountId : undefined };
  });

  return {
    issuer,
    api,
    requests,
    grants: () => requests.filter((line) => line === 'POST /token').length,
    /** The access tokens that the API has seen, in order. */
    seenTokens: () => [...new Set(api.requests.map(({ headers }) => headers.authorization!.slice(7)))],
    revoke: async (accessToken: string) => (await find(accessToken))!.destroy(),
    revokeRefreshToken: async (value: string) => (await provider.RefreshToken.find(value))!.destroy(),
    /** The refresh token that a user's sign-in would have given. */
    async signIn(id = clientId) {
      const scope = 'openid offline_access read';
      const grant = new provider.Grant({ accountId: 'ann', clientId: id });
      grant.addOIDCScope(scope);
      const [grantId, client] = [await grant.save(), (await provider.Client.find(id))!];
      return new provider.RefreshToken({
        accountId: 'ann',
        client,
        grantId,
        scope,
        gty: 'authorization_code',
      }).save();
    },
  };
}
