import type { Call } from '../call.js';
import type { MiddlewareContext } from '../middleware.js';

/** What a middleware is told. The call is private, so that printing a context shows no credential. */
export class CallContext implements MiddlewareContext {
  readonly #call: Call;
  readonly resource: string | undefined;
  readonly endpoint: string | undefined;
  readonly pathTemplate: string | undefined;
  readonly requestId: string | undefined;
  attempt = 0;

  constructor(call: Call) {
    this.#call = call;
    this.resource = call.spec.resource;
    this.endpoint = call.spec.endpoint;
    this.pathTemplate = call.spec.pathTemplate;
    this.requestId = call.request.requestId;
  }

  readonly addSecret = (value: string): void => this.#call.secrets.addValue(value);

  static readonly callOf = (context: MiddlewareContext): Call | undefined =>
    #call in context ? context.#call : undefined;
}

/** The call behind a context, for built-in auth. There is none where a user made the context. */
export const { callOf } = CallContext;
