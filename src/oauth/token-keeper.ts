import { resolveCredential } from '../client/auth/credential.js';
import { Issuer } from './issuer.js';
import { OAuthError } from './oauth-error.js';
import type { OAuth2Options, Tokens } from './options.js';

/** Milliseconds before its expiry at which a token is renewed, unless it is too short-lived for that. */
const renewalMargin = 60_000;

const isRefusal = (error: unknown): boolean =>
  error instanceof OAuthError && error.status < 500 && error.status !== 429;

/** Holds the current tokens, and renews them once for all who wait. */
export class TokenKeeper {
  private readonly issuer: Issuer;
  private tokens: Tokens | undefined;
  private renewAt = 0;
  private renewal: Promise<Tokens> | undefined;
  /** Tokens that `onTokens` has yet to store. The refresh token before them may be spent already. */
  private unsaved: Tokens | undefined;
  /** The latest refresh token, and what the `refreshToken` option gave when it was issued. */
  private rotation: { given: string | undefined; latest: string | undefined } | undefined;

  constructor(private readonly options: OAuth2Options) {
    this.issuer = new Issuer(options);
    const { accessToken, expiresAt } = options;
    if (accessToken) this.use({ accessToken, expiresAt, refreshToken: undefined });
  }

  current(): Tokens | Promise<Tokens> {
    if (this.renewal) return this.renewal;
    if (this.tokens && Date.now() < this.renewAt) return this.tokens;
    return (this.renewal = this.renew().finally(() => (this.renewal = undefined)));
  }

  /** The API refused these. A late refusal of tokens that have been replaced changes nothing. */
  discard(refused: Tokens | undefined): void {
    if (this.tokens === refused) this.tokens = undefined;
  }

  private async renew(): Promise<Tokens> {
    if (this.unsaved) {
      const saved = await this.save(this.unsaved);
      if (Date.now() < this.renewAt) return saved;
    }
    try {
      this.unsaved = await this.grant();
    } catch (error) {
      // An issuer that is down need not stop calls while the old token lasts.
      const { tokens } = this;
      if (!tokens?.expiresAt || Date.now() >= tokens.expiresAt || isRefusal(error)) throw error;
      return this.use(tokens);
    }
    return this.save(this.unsaved);
  }

  private async grant(): Promise<Tokens> {
    const { refreshToken } = this.options;
    const given =
      refreshToken === undefined
        ? undefined
        : await resolveCredential(refreshToken, 'refreshToken of oauth2');
    // If the option gives another token than before, another process or a new sign-in has stored it.
    const { rotation } = this;
    const tokens = await this.issuer.grant(rotation && rotation.given === given ? rotation.latest : given);
    this.rotation = { given, latest: tokens.refreshToken };
    return tokens;
  }

  private async save(tokens: Tokens): Promise<Tokens> {
    await this.options.onTokens?.({ ...tokens });
    this.unsaved = undefined;
    return this.use(tokens);
  }

  private use(tokens: Tokens): Tokens {
    const { expiresAt = Infinity } = tokens;
    this.renewAt = expiresAt - Math.min(renewalMargin, (expiresAt - Date.now()) / 2);
    return (this.tokens = tokens);
  }
}
