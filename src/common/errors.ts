/** The request that an error is about, with its credentials hidden. */
export interface RequestSummary {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
}

export interface CallFailure extends ErrorOptions {
  readonly request: RequestSummary;
  readonly duration: number;
}

// Each name is spelt out, because a minifier renames classes.

/** The base of every error that Kyrie throws. */
export class KyrieError extends Error {
  override name = 'KyrieError';

  toJSON(): Record<string, unknown> {
    return { name: this.name, message: this.message };
  }
}

/** A mistake in a class's declaration or in a client's options. */
export class DefinitionError extends KyrieError {
  override name = 'DefinitionError';
}

/** A value that can't be sent. Nothing was sent. */
export class ParamError extends KyrieError {
  override name = 'ParamError';
}

/** A response that can't be read as what was declared. */
export class DecodeError extends KyrieError {
  override name = 'DecodeError';
}

/** A walk over pages that stopped advancing, or a page token that can't be read. */
export class PaginationError extends KyrieError {
  override name = 'PaginationError';
}

/** A call that was made and failed. */
export class CallError extends KyrieError {
  readonly request: RequestSummary;
  /** Milliseconds from the call's first attempt to this failure. */
  readonly duration: number;

  constructor(message: string, failure: CallFailure) {
    super(message, failure.cause === undefined ? undefined : { cause: failure.cause });
    this.request = failure.request;
    this.duration = failure.duration;
  }

  override toJSON(): Record<string, unknown> {
    const request = { ...this.request, headers: Object.fromEntries(this.request.headers) };
    return { ...super.toJSON(), request, duration: this.duration };
  }
}

/** No whole response arrived. The server may still have acted on the request. */
export class NetworkError extends CallError {
  override name = 'NetworkError';
}

/** `timeout` or `totalTimeout` ran out. The server may still have acted on the request. */
export class TimeoutError extends CallError {
  override name = 'TimeoutError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
