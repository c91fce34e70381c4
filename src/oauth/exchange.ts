import { allowInsecureRequests, customFetch, type HttpRequestOptions } from 'oauth4webapi';
import { createClient, type Client } from '../client/create-client.js';
import type { Retry } from '../client/retry-options.js';
import { shorten } from '../common/describe.js';
import { messageOf } from '../common/errors.js';
import { isObject, type PlainObject } from '../common/plain-object.js';
import { secretScrubber } from '../logging/secret-text.js';
import { OAuthError } from './oauth-error.js';
import type { OAuth2Options } from './options.js';

/** The client for requests to the issuer. It follows no redirect, which could carry a secret elsewhere. */
export function issuerClient({ timeout = 30_000, fetch }: OAuth2Options): Client {
  return createClient({
    timeout,
    totalTimeout: timeout,
    throwOn: () => false,
    requestId: false,
    maxResponseSize: 2 ** 20,
    parseJson: JSON.parse,
    async fetch(request, init) {
      const response = await (fetch ?? globalThis.fetch)(request, { ...init, redirect: 'manual' });
      // A browser gives a redirect the status 0.
      const status = response.status || 302;
      return status >= 300 && status < 400
        ? new Response(status === 304 ? null : response.body, { status })
        : response;
    },
  });
}

/** One request of oauth4webapi, sent through a Kyrie client for its time limit, retries and errors. */
export class Exchange {
  status = 0;
  /** The response's JSON object; empty if it had none. */
  body: PlainObject = {};
  private request = '';

  constructor(
    private readonly client: Client,
    private readonly retry: Retry,
    private readonly secrets: string[] = [],
  ) {}

  /** The options that make oauth4webapi send its request here. */
  options(): HttpRequestOptions<'GET' | 'POST', URLSearchParams | undefined> {
    return {
      // Kyrie checks the protocol itself, to allow loopback.
      [allowInsecureRequests]: true,
      [customFetch]: async (url, { method, headers, body }) => {
        const { origin, pathname } = new URL(url);
        this.request = `${method} ${origin}${pathname}`;
        this.secrets.push(headers.authorization?.split(' ')[1] ?? '', body?.get('client_assertion') ?? '');
        const send = method === 'GET' ? this.client.get : this.client.post;
        const { status, text } = await send(url, { headers, body, retry: this.retry, returns: 'text' });
        this.status = status;
        this.body = fieldsIn(text);
        return this.response();
      },
    };
  }

  /** A successful response with this body, for oauth4webapi to check. */
  response(body = this.body): Response {
    return Response.json(body);
  }

  /** Throws unless the issuer agreed. Some issuers refuse with status 200. */
  checkIsSuccess(): void {
    const { status, body } = this;
    const code = typeof body.error === 'string' && body.error ? body.error : undefined;
    if (code) {
      const { error_description: description } = body;
      throw this.failure(typeof description === 'string' ? `${code}: ${description}` : code, code);
    }
    if (status >= 300 && status < 400) {
      throw this.failure('a redirect, which is not followed; check tokenUrl or issuer');
    }
    if (status >= 400) throw this.failure('an error with no OAuth code');
  }

  /** Runs a check of oauth4webapi, whose own errors hold the whole response, tokens included. */
  async checked<Result>(result: Promise<Result>, hint: string): Promise<Result> {
    try {
      return await result;
    } catch (error) {
      throw this.failure(`${messageOf(error)}; ${hint}`);
    }
  }

  failure(problem: string, code?: string): OAuthError {
    const scrub = secretScrubber(this.secrets.filter(Boolean), '[FILTERED]');
    const reason = shorten(scrub(problem).replace(/\s+/g, ' '), 300);
    const { status } = this;
    return new OAuthError(`oauth2: ${this.request} → ${status}: ${reason}`, {
      status,
      code: code && scrub(code),
    });
  }
}

/** The standard is JSON, but some issuers answer in the form encoding of its drafts. */
function fieldsIn(text: string): PlainObject {
  try {
    const parsed: unknown = JSON.parse(text);
    return isObject(parsed) ? parsed : {};
  } catch {
    return /^\w+=/.test(text) ? Object.fromEntries(new URLSearchParams(text.trim())) : {};
  }
}
