import type { CallInfo } from '../logging/options.js';

export interface MiddlewareContext extends CallInfo {
  /** Hides a value in this call's logs, events and errors. */
  addSecret(value: string): void;
}

export type Next = (request: Request) => Promise<Response>;

/** Wraps an attempt. It may change or replace the request and the response, or answer by itself. */
export type Middleware = (request: Request, next: Next, context: MiddlewareContext) => Promise<Response>;

export function compose(layers: readonly Middleware[], innermost: Next, context: MiddlewareContext): Next {
  return layers.reduceRight<Next>(
    (next, layer) => async (request) => layer(request, next, context),
    innermost,
  );
}
