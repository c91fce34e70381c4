import { KyrieError } from '../common/errors.js';
import { parseJson } from '../common/json.js';
import { Redaction } from '../logging/redaction.js';
import { isAskingForCredential } from './auth/credential.js';
import type { Body } from './request/body.js';
import type { CallSpec } from './request/call-spec.js';
import type { Middleware, MiddlewareContext } from './middleware.js';
import type { Outcome } from './observers/observer.js';
import { mergeRetry, type RetryOptions } from './send/retry.js';
import type { Settings } from './settings.js';
import { withoutParams } from './request/url.js';

const queryOf = (url: string): URLSearchParams => new URLSearchParams(/\?[^#]*/.exec(url)?.[0]);

/** The state of one call across its attempts. */
export class Call implements MiddlewareContext {
  private readonly createdAt = performance.now();
  /** Made by a token function. It must not wait for a slot or a refresh that is waiting for it. */
  readonly isForCredential = isAskingForCredential();
  readonly method: string;
  readonly resource: string | undefined;
  readonly endpoint: string | undefined;
  readonly pathTemplate: string | undefined;
  readonly credentials = new Set<string>();
  readonly secretKeys = new Set<string>();
  readonly retry: RetryOptions;
  readonly timeout: number | false;
  auth: readonly Middleware[];
  trustedOrigins: readonly string[];
  /** By lower-case name. A `Headers` would check each again at every read and write. */
  readonly headers = new Map<string, string>();
  url = '';
  body: Body | undefined;
  requestId: string | undefined;
  hasIdempotencyKey = false;
  /** Aborts with the user's signal, and when `totalTimeout` runs out. */
  signal: AbortSignal | undefined;
  startedAt: number | undefined;
  attempt = 0;
  /** The current attempt's request as ky made it, and the latest one that reached the transport. */
  attemptRequest: Request | undefined;
  sent: Request | undefined;
  /** The URL that answered, after redirects. */
  answeredAt: string | undefined;
  outcome: Outcome | undefined;
  private failures: Set<unknown> | undefined;

  constructor(
    readonly settings: Settings,
    readonly spec: CallSpec,
  ) {
    this.method = spec.method;
    this.resource = spec.resource;
    this.endpoint = spec.endpoint;
    this.pathTemplate = spec.pathTemplate;
    this.auth = settings.auth;
    this.trustedOrigins = settings.trustedOrigins;
    this.retry = mergeRetry(mergeRetry(settings.retry, spec.outerRetry), spec.retry);
    this.timeout = spec.timeout ?? settings.timeout;
  }

  readonly addSecret = (value: string): void => {
    if (value) this.credentials.add(value);
  };

  /** `url` has been through the URL parser, so its origin ends at the first slash of its path. */
  trusts(url: string): boolean {
    return this.trustedOrigins.some((origin) => url.startsWith(`${origin}/`));
  }

  /** Whether `url` is at the origin that the user called, which the call's own headers were meant for. */
  isHome(url: string): boolean {
    const { followsLink, path } = this.spec;
    return followsLink !== path && url.startsWith(`${new URL(followsLink ?? this.url).origin}/`);
  }

  elapsed(): number {
    return this.startedAt === undefined ? 0 : performance.now() - this.startedAt;
  }

  timeLeft(): number {
    return (this.settings.totalTimeout || Infinity) - (performance.now() - this.createdAt);
  }

  lastRequest(): { method: string; url: string; headers: Headers } {
    return this.sent ?? this.attemptRequest ?? this.prepared();
  }

  /** The URL that answered, without the parameters that `auth` adds. */
  publicUrl(url = this.answeredAt ?? this.url): string {
    return this.secretKeys.size > 0
      ? withoutParams(url, (key, value) => this.secretKeys.has(key) && this.credentials.has(value)).href
      : url;
  }

  /** Without `filtered`, it hides only what is known to be secret, for data that a program reads. */
  redaction({ filtered = true } = {}): Redaction {
    const { spec } = this;
    const { url, headers } = this.lastRequest();
    const secrets = {
      values: [...this.credentials, ...(spec.secretValues?.() ?? [])],
      keys: [...this.secretKeys, ...(spec.secretKeys?.() ?? [])],
      sent: [this.prepared().headers, headers, ...[this.url, url].map(queryOf), this.sentData()],
    };
    return new Redaction(this.settings.filters, secrets, filtered);
  }

  /** `Fabric.find: GET https://api.example.com/fabrics/9` */
  describe(redaction = this.redaction()): string {
    const { method, url } = this.lastRequest();
    return `${this.label()}${method} ${redaction.text(url)}`;
  }

  label(): string {
    return this.resource === undefined ? '' : `${this.resource}.${this.endpoint ?? ''}: `;
  }

  /** Marks a failure of this very call, as against one of a call that a middleware or token function made. */
  own<Failure extends KyrieError>(failure: Failure): Failure {
    (this.failures ??= new Set()).add(failure);
    return failure;
  }

  owns(error: unknown): error is KyrieError {
    return this.failures?.has(error) ?? false;
  }

  /** The error as observers may see it. Kyrie's own are redacted already. */
  printable(error: unknown): Error {
    return error instanceof KyrieError ? error : this.redaction().error(error);
  }

  private prepared(): { method: string; url: string; headers: Headers } {
    return { method: this.method, url: this.url, headers: new Headers([...this.headers]) };
  }

  /** Read back from the text that was sent, which the caller may have written, and can't edit later. */
  private sentData(): unknown {
    const { body } = this;
    if (typeof body?.content !== 'string') return body?.isMultipart && this.spec.body;
    try {
      return parseJson(body.content);
    } catch {
      return new URLSearchParams(body.content);
    }
  }
}
