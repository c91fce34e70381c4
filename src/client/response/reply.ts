import { tick } from '../../common/clock.js';
import { shorten } from '../../common/describe.js';
import { DecodeError, messageOf, type CallError } from '../../common/errors.js';
import type { Redirect } from '../attempt.js';
import type { ResolvedOptions } from '../resolve-options.js';
import type { Call } from '../call.js';
import { decodeText } from './decode-text.js';
import { finalFailure, statusLine } from './failures.js';
import type { Link } from '../request/call-spec.js';
import { resolveLink } from './links.js';
import { guarded } from './guarded-stream.js';
import type { RequestOptions } from '../options.js';

/** The status and headers of a response, and the URL that gave it. */
export interface ResponseInfo {
  readonly status: number;
  readonly headers: Headers;
  readonly url: string;
}

export interface ClientResponse<Data = unknown> extends ResponseInfo {
  /** Parsed JSON, or the text where the body is not JSON; `undefined` where there is no body. */
  readonly data: Data;
  /** Empty for a blob or a stream. */
  readonly text: string;
}

/** A response whose body has been read, unless a stream was asked for. */
export class Reply {
  private readonly createdAt = tick();
  private decoded: string | undefined;

  constructor(
    /** For the client's own use. */
    readonly call: Call,
    readonly response: Response,
    readonly bytes: Uint8Array<ArrayBuffer> | undefined,
  ) {}

  get status(): number {
    return this.response.status;
  }

  /** The method of the request that was answered: `GET` after a redirect that turns a write into one. */
  get method(): string {
    return this.call.lastRequest().method;
  }

  /** The URL that the call asked for. Like `url` and `redirects`, it needs `redact` before it is printed. */
  get requestUrl(): string {
    return this.call.request.url;
  }

  /** The URL that answered, without the parameters that `auth` adds. */
  get url(): string {
    return this.call.secrets.withoutAuthParams(this.call.attempt?.step?.url ?? this.requestUrl);
  }

  get redirects(): readonly Redirect[] {
    return this.call.attempt?.redirects ?? [];
  }

  /** Counts from 1. It is 0 where a ky hook answered in place of the first attempt. */
  get attempt(): number {
    return this.call.attempt?.number ?? 0;
  }

  /** An earlier attempt of this call may have been carried out, though no answer said so. */
  get followsLostAttempt(): boolean {
    return this.call.attempt?.followsLostAttempt ?? false;
  }

  /** The `tick` at which the answered attempt began, for telling an older response from a newer one. */
  get sentAt(): number {
    return this.call.attempt?.tick ?? this.createdAt;
  }

  get options(): ResolvedOptions {
    return this.call.options;
  }

  get contentType(): string {
    return this.response.headers.get('content-type') ?? '';
  }

  get text(): string {
    return (this.decoded ??= this.bytes ? decodeText(this.bytes, this.contentType) : '');
  }

  get isEmpty(): boolean {
    return !/\S/.test(this.text);
  }

  get claimsJson(): boolean {
    return /^[^;]*[/+-]json\s*(;|$)/i.test(this.contentType) && !/nd-?json/i.test(this.contentType);
  }

  info(): ResponseInfo {
    return { status: this.status, headers: this.response.headers, url: this.url };
  }

  /** The body as JSON, whatever its label says. */
  json(): unknown {
    if (this.isEmpty) return undefined;
    try {
      return this.options.parseJson(this.text);
    } catch (error) {
      // A syntax error's own message quotes the body, without redaction.
      const why = error instanceof SyntaxError ? 'is not valid JSON' : `can't be read: ${messageOf(error)}`;
      throw this.unreadable(`the body ${why}`);
    }
  }

  jsonOrText(): unknown {
    if (this.isEmpty) return undefined;
    try {
      return this.claimsJson || /^\s*[[{]/.test(this.text) ? this.options.parseJson(this.text) : this.text;
    } catch {
      return this.text;
    }
  }

  read(returns: RequestOptions['returns']): unknown {
    if (returns === 'text') return this.text;
    if (returns === 'blob') return new Blob(this.bytes && [this.bytes], { type: this.contentType });
    if (returns !== 'stream') return returns === 'json' || this.claimsJson ? this.json() : this.jsonOrText();
    const { body } = this.response;
    return body && !this.bytes ? guarded(body, this.call) : new Blob(this.bytes && [this.bytes]).stream();
  }

  /** A link in this response as `CallSpec.link` takes it, or `undefined` if it is no HTTP URL. */
  resolveLink(text: string): Link | undefined {
    return resolveLink(text, this.url, this.call);
  }

  /** `Fabric.find: GET https://api.example.com/fabrics/9`, redacted. */
  describe(): string {
    return this.call.describe();
  }

  /** A URL or other text as a message may show it. */
  redact(text: string): string {
    return this.call.redaction().text(text);
  }

  /** Makes a function that hides the call's known secrets and nothing else, in text that a program reads. */
  scrubber(): (text: string) => string {
    return this.call.redaction({ filtered: false }).scrub;
  }

  /** The error for a body that stopped before it was whole. */
  networkError(reason: string): CallError {
    return finalFailure(this.call, reason);
  }

  /** The error for a body that isn't what was expected, with its type and start. */
  unreadable(problem: string): DecodeError {
    const start = this.redact(this.text.slice(0, 20_000)).replace(/\s+/g, ' ').trim();
    const shown = start && `: ${shorten(start, 120)}`;
    return this.failure(problem, ` (${this.contentType || 'no content type'})${shown}`);
  }

  failure(problem: string, detail = ''): DecodeError {
    const redaction = this.call.redaction();
    const status = statusLine(this.response, redaction);
    return new DecodeError(
      `${this.call.describe(redaction)} → ${status}: ${redaction.text(problem)}${detail}`,
    );
  }
}
