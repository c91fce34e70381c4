import { shorten } from '../../common/describe.js';
import { DecodeError, messageOf } from '../../common/errors.js';
import type { Call } from '../call.js';
import { decodeText } from './decode-text.js';
import { statusLine } from './failures.js';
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
  private decoded: string | undefined;

  constructor(
    readonly call: Call,
    readonly response: Response,
    readonly bytes: Uint8Array<ArrayBuffer> | undefined,
  ) {}

  get status(): number {
    return this.response.status;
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
    return { status: this.status, headers: this.response.headers, url: this.call.publicUrl() };
  }

  /** The body as JSON, whatever its label says. */
  json(): unknown {
    if (this.isEmpty) return undefined;
    try {
      return this.call.settings.parseJson(this.text);
    } catch (error) {
      // A syntax error's own message quotes the body, without redaction.
      const why = error instanceof SyntaxError ? 'is not valid JSON' : `can't be read: ${messageOf(error)}`;
      throw this.unreadable(`the body ${why}`);
    }
  }

  jsonOrText(): unknown {
    if (this.isEmpty) return undefined;
    try {
      return this.claimsJson || /^\s*[[{]/.test(this.text)
        ? this.call.settings.parseJson(this.text)
        : this.text;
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

  /** The error for a body that isn't what was expected, with its type and start. */
  unreadable(problem: string): DecodeError {
    const start = this.call.redaction().text(this.text.slice(0, 20_000)).replace(/\s+/g, ' ').trim();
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
