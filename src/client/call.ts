import { KyrieError } from '../common/errors.js';
import { parseJson } from '../common/json.js';
import { valuesInXml } from '../logging/labelled-text.js';
import { Redaction } from '../logging/redaction.js';
import type { Attempt } from './attempt.js';
import { isAskingForCredential } from './auth/credential.js';
import { CallSecrets } from './auth/secrets.js';
import type { CallSpec } from './request/call-spec.js';
import { noHeaders, type PreparedRequest } from './request/prepared-request.js';
import type { ResolvedOptions } from './resolve-options.js';

type RequestHead = Pick<Request, 'method' | 'url' | 'headers'>;

const queryOf = (url: string): URLSearchParams => new URLSearchParams(/\?[^#]*/.exec(url)?.[0]);

/** One call: what was asked for, how far it has got, and how to speak of it without giving a secret away. */
export class Call {
  private readonly createdAt = performance.now();
  /** Made by a token function. It must not wait for a slot or a refresh that is waiting for it. */
  readonly isForCredential = isAskingForCredential();
  readonly secrets = new CallSecrets();
  /** Set by `send`, as the request is prepared. Until then it is a blank, for errors to refer to. */
  request: PreparedRequest;
  /** The latest attempt, set by `Attempts`. */
  attempt: Attempt | undefined;
  private retryableFailures: Set<unknown> | undefined;

  constructor(
    readonly options: ResolvedOptions,
    readonly spec: CallSpec,
    /** Aborts with the user's signal, and when `totalTimeout` runs out. */
    readonly signal: AbortSignal | undefined,
  ) {
    this.request = {
      method: spec.method,
      url: '',
      headers: noHeaders,
      auth: [],
      chain: { trustedOrigins: [] },
    };
  }

  /** Milliseconds since the first attempt began. */
  elapsed(): number {
    return this.attempt ? performance.now() - this.attempt.firstStartedAt : 0;
  }

  /** Milliseconds until `totalTimeout` runs out. */
  timeLeft(): number {
    return (this.options.totalTimeout || Infinity) - (performance.now() - this.createdAt);
  }

  lastRequest(): RequestHead {
    return this.attempt?.lastSent ?? this.attempt?.request ?? this.preparedHead();
  }

  /** Without `filtered`, it hides only what is known to be secret, for data that a program reads. */
  redaction({ filtered = true } = {}): Redaction {
    const { spec, secrets, request } = this;
    const { url, headers } = this.lastRequest();
    const known = {
      values: [...secrets.values, ...this.options.defaultQuery.secrets, ...(spec.secretValues?.() ?? [])],
      keys: [...secrets.keys, ...(spec.secretKeys?.() ?? [])],
      sent: [this.preparedHead().headers, headers, ...[request.url, url].map(queryOf), this.sentData()],
    };
    return new Redaction(this.options.filters, known, filtered);
  }

  /** `Fabric.find: GET https://api.example.com/fabrics/9` */
  describe(redaction = this.redaction()): string {
    const { method, url } = this.lastRequest();
    return `${this.label()}${method} ${redaction.text(url)}`;
  }

  /** `Fabric.find: `, or nothing for a call on the plain client. */
  label(): string {
    const { resource, endpoint = '' } = this.spec;
    return resource === undefined ? '' : `${resource}.${endpoint}: `;
  }

  /** The error as observers may see it. Kyrie's own are redacted already. */
  printable(error: unknown): Error {
    return error instanceof KyrieError ? error : this.redaction().error(error);
  }

  /** Marks a failure that another attempt might mend. That of a call made by a middleware is never marked. */
  markRetryable<Failure extends KyrieError>(failure: Failure): Failure {
    (this.retryableFailures ??= new Set()).add(failure);
    return failure;
  }

  isRetryable(error: unknown): error is KyrieError {
    return this.retryableFailures?.has(error) ?? false;
  }

  private preparedHead(): RequestHead {
    const { method, url, headers } = this.request;
    return { method, url, headers: new Headers([...headers]) };
  }

  /** Read back from the text that was sent, which the caller may have written, and can't edit later. */
  private sentData(): unknown {
    const { body } = this.request;
    if (typeof body?.content !== 'string') return body?.isMultipart && this.spec.body;
    try {
      return parseJson(body.content);
    } catch {
      return /^\s*</.test(body.content) ? valuesInXml(body.content) : new URLSearchParams(body.content);
    }
  }
}
