import { inspect } from 'node:util';
import { createClient, UnauthorizedError } from 'kyrie';
import { oauth2, OAuthError, type OAuth2Options, type Tokens } from 'kyrie/oauth';
import { PrivateKeyJwt } from 'oauth4webapi';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { clientId, clientSecret, startProvider } from './provider.js';

// The provider warns that its keys and storage are for development.
beforeEach(() => void vi.spyOn(console, 'warn').mockReturnValue());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

type Provider = Awaited<ReturnType<typeof startProvider>>;

function clientOf({ api, issuer }: Provider, options: Partial<OAuth2Options> = {}) {
  return createClient({
    baseUrl: api.url,
    auth: oauth2({ issuer, clientId, clientSecret, ...options } as OAuth2Options),
  });
}

const times = <T>(count: number, call: () => Promise<T>) => Promise.all(Array.from({ length: count }, call));
const skip = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);

describe('client credentials', () => {
  test('discovers the endpoint, and gets one token for 100 calls', async () => {
    const provider = await startProvider();
    const api = clientOf(provider, { scope: ['read', 'write'] });
    expect(provider.requests).toEqual([]);
    const responses = await times(100, () => api.get('/me'));
    expect(responses.map(({ data }) => data)).toEqual(Array(100).fill({ scope: 'read write' }));
    expect(provider.requests).toEqual(['GET /.well-known/openid-configuration', 'POST /token']);
  });

  test.each(['basic', 'post'] as const)(
    'takes a tokenUrl, with the secret sent by %s',
    async (clientAuth) => {
      const provider = await startProvider();
      const options = { issuer: undefined, tokenUrl: `${provider.issuer}/token`, scope: 'read', clientAuth };
      expect((await clientOf(provider, options).get('/me')).data).toEqual({ scope: 'read' });
      expect(provider.requests).toEqual(['POST /token']);
    },
  );

  test('proves the client with a private key', async () => {
    const keys = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, true, [
      'sign',
      'verify',
    ]);
    const provider = await startProvider({
      clientKeys: await crypto.subtle.exportKey('jwk', keys.publicKey),
    });
    const api = clientOf(provider, { clientSecret: undefined, clientAuth: PrivateKeyJwt(keys.privateKey) });
    expect((await api.get('/me')).status).toBe(200);
  });

  test('renews shortly before expiry, so that no call meets a 401', async () => {
    const provider = await startProvider({ lifetime: 3600 });
    const api = clientOf(provider);
    await api.get('/me');
    skip(3400);
    await api.get('/me');
    expect(provider.grants()).toBe(1);
    skip(150);
    await times(20, () => api.get('/me'));
    expect(provider.grants()).toBe(2);
    expect(provider.api.requests).toHaveLength(22);
  });

  test('uses a token that lives for less than the margin more than once', async () => {
    const provider = await startProvider({ lifetime: 50 });
    const api = clientOf(provider);
    for (let call = 0; call < 3; call++) await api.get('/me');
    expect(provider.grants()).toBe(1);
  });

  test('renews a revoked token once for 100 writes, and repeats each with its body', async () => {
    const provider = await startProvider();
    const api = clientOf(provider);
    await api.get('/me');
    await provider.revoke(provider.seenTokens()[0]!);
    await times(100, () => api.post('/orders', { body: { metres: 3 } }));
    expect(provider.grants()).toBe(2);
    const accepted = provider.api.requests.filter(({ headers }) =>
      headers.authorization?.endsWith(provider.seenTokens()[1]!),
    );
    expect(accepted.map(({ line }) => line)).toEqual(Array(100).fill('POST /orders {"metres":3}'));
  });

  test('gives up after a second 401', async () => {
    const provider = await startProvider();
    const api = await serve(reply(401));
    const client = clientOf({ ...provider, api });
    const errors = await times(20, () => failure(client.get('/me')));
    for (const error of errors) expect(error).toBeInstanceOf(UnauthorizedError);
    expect([api.requests.length, provider.grants()]).toEqual([40, 2]);
  });

  test('reports a wrong secret by its code, and sends nothing to the API', async () => {
    const provider = await startProvider();
    const api = clientOf(provider, { clientSecret: 'wrong-hunter2' });
    const error = await failure<OAuthError>(api.get('/me'));
    expect(error).toBeInstanceOf(OAuthError);
    expect(error.toJSON()).toEqual({
      name: 'OAuthError',
      code: 'invalid_client',
      status: 401,
      message: `oauth2: POST ${provider.issuer}/token → 401: invalid_client: client authentication failed`,
    });
    expect(inspect(error, { showHidden: true, depth: 9 })).not.toContain('hunter2');
    expect([provider.grants(), provider.api.requests]).toEqual([1, []]);
  });
});

describe('refresh tokens', () => {
  test('follows rotation, which the issuer enforces', async () => {
    const provider = await startProvider();
    const refreshToken = await provider.signIn();
    const saved: Tokens[] = [];
    const api = clientOf(provider, { refreshToken, onTokens: (tokens) => saved.push(tokens) });
    for (let round = 0; round < 3; round++) {
      const [first] = await times(30, () => api.get('/me'));
      expect(first!.data).toMatchObject({ user: 'ann' });
      await provider.revoke(saved.at(-1)!.accessToken);
    }
    expect(new Set([refreshToken, ...saved.map((tokens) => tokens.refreshToken)]).size).toBe(4);
    expect(provider.grants()).toBe(3);
    const stale = clientOf(provider, { refreshToken });
    expect(await failure(stale.get('/me'))).toMatchObject({ code: 'invalid_grant' });
  });

  test('works for a public client, and with a tokenUrl though an ID token comes too', async () => {
    const provider = await startProvider();
    const api = clientOf(provider, {
      issuer: undefined,
      tokenUrl: `${provider.issuer}/token`,
      clientId: 'public',
      clientSecret: undefined,
      refreshToken: await provider.signIn('public'),
    });
    expect((await api.get('/me')).data).toMatchObject({ user: 'ann' });
  });

  test('uses no token until onTokens has stored it, and a new process goes on from there', async () => {
    const provider = await startProvider();
    let stored = '';
    let finishStoring: (() => void) | undefined;
    const onTokens = async (tokens: Tokens) => {
      await new Promise<void>((resolve) => (finishStoring = resolve));
      stored = JSON.stringify(tokens);
    };
    const api = clientOf(provider, { refreshToken: await provider.signIn(), onTokens });
    const early = api.get('/me');
    await vi.waitUntil(() => finishStoring, 30_000);
    await failure(api.get('/me', { timeout: 100, retry: false }));
    expect(provider.api.requests).toEqual([]);
    finishStoring!();
    await early;

    const restarted = clientOf(provider, JSON.parse(stored) as Tokens);
    await restarted.get('/me');
    expect(provider.grants()).toBe(1);
    skip(3600);
    expect((await restarted.get('/me')).data).toMatchObject({ user: 'ann' });
    expect(provider.grants()).toBe(2);
  });

  test('keeps tokens that could not be stored, and offers them again', async () => {
    const provider = await startProvider();
    const onTokens = vi.fn<(tokens: Tokens) => void>().mockImplementationOnce(() => {
      throw new Error('The disk is full');
    });
    const api = clientOf(provider, { refreshToken: await provider.signIn(), onTokens });
    await expect(api.get('/me')).rejects.toThrow('The disk is full');
    expect(provider.api.requests).toEqual([]);
    await api.get('/me');
    expect(onTokens.mock.calls).toEqual([onTokens.mock.calls[0], onTokens.mock.calls[0]]);
    expect(provider.grants()).toBe(1);
  });

  test('takes up the token that another process has rotated', async () => {
    const provider = await startProvider();
    let stored = await provider.signIn();
    const options = {
      refreshToken: () => Promise.resolve(stored),
      onTokens: (tokens: Tokens) => (stored = tokens.refreshToken!),
    };
    const processes = [clientOf(provider, options), clientOf(provider, options)];
    for (const api of [...processes, ...processes]) {
      expect((await api.get('/me')).status).toBe(200);
      skip(3600);
    }
    expect(provider.grants()).toBe(4);
  });

  test('reports a revoked refresh token to all who wait, from one request', async () => {
    const provider = await startProvider();
    const refreshToken = await provider.signIn();
    await provider.revokeRefreshToken(refreshToken);
    const api = clientOf(provider, { refreshToken });
    const errors = await times(100, () => failure<OAuthError>(api.get('/me')));
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(['invalid_grant']));
    expect(inspect(errors[0], { showHidden: true, depth: 9 })).not.toContain(refreshToken);
    expect(provider.grants()).toBe(1);
  });

  test('finishes a renewal whose caller has aborted', async () => {
    const provider = await startProvider();
    const caller = new AbortController();
    const onTokens = vi.fn();
    const api = clientOf(provider, {
      refreshToken: await provider.signIn(),
      onTokens,
      fetch(request, init) {
        if (request.method === 'POST') caller.abort();
        return fetch(request, init);
      },
    });
    expect(await failure(api.get('/me', { signal: caller.signal }))).toMatchObject({ name: 'AbortError' });
    await api.get('/me');
    expect([provider.grants(), onTokens.mock.calls.length]).toEqual([1, 1]);
  });
});
