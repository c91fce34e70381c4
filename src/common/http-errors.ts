import { CallError, type CallFailure } from './errors.js';

/** The response that an error is about, with its cookies hidden. */
export interface ResponseSummary {
  readonly status: number;
  readonly statusText: string;
  readonly headers: Headers;
}

export interface HttpFailure extends CallFailure {
  readonly response: ResponseSummary;
  readonly retryAfter?: number | undefined;
  readonly followsLostAttempt?: boolean | undefined;
  /** Reads the body; with the log's filters applied too if it is to be printed. */
  readonly body: (printed: boolean) => unknown;
}

/** The server answered with a status that counts as a failure. */
export class HttpError extends CallError {
  override name = 'HttpError';
  readonly status: number;
  readonly response: ResponseSummary;
  /** The wait that the server asked for in `Retry-After`, in milliseconds. */
  readonly retryAfter: number | undefined;
  /** An earlier attempt of the call got no clear answer, so it may have been carried out in spite of this one. */
  readonly followsLostAttempt: boolean;
  /** The response's JSON or text, with secrets hidden. */
  declare readonly body: unknown;
  declare private readonly printedBody: () => unknown;

  constructor(message: string, failure: HttpFailure) {
    super(message, failure);
    this.status = failure.response.status;
    this.response = failure.response;
    this.retryAfter = failure.retryAfter;
    this.followsLostAttempt = failure.followsLostAttempt ?? false;
    // Not enumerable, so that a console prints nothing that a log filter would have hidden.
    Object.defineProperties(this, {
      body: { get: () => failure.body(false), configurable: true },
      printedBody: { value: () => failure.body(true) },
    });
  }

  override toJSON(): Record<string, unknown> {
    return { ...super.toJSON(), status: this.status, retryAfter: this.retryAfter, body: this.printedBody() };
  }
}

/** Status 401. */
export class UnauthorizedError extends HttpError {
  override name = 'UnauthorizedError';
}

/** Status 403. */
export class ForbiddenError extends HttpError {
  override name = 'ForbiddenError';
}

/** Status 404. */
export class NotFoundError extends HttpError {
  override name = 'NotFoundError';
}

/** Status 409 or 412: the record has changed on the server. */
export class ConflictError extends HttpError {
  override name = 'ConflictError';
}

/** Status 422 or one of `validationErrors.statuses`; status 0 where `validate` refused and nothing was sent. */
export class ValidationError extends HttpError {
  override name = 'ValidationError';
  /** Messages by attribute, where a model made the call. */
  errors: Readonly<Record<string, readonly string[]>> = {};
}

/** Status 429. */
export class RateLimitError extends HttpError {
  override name = 'RateLimitError';
}

/** Status 500 and up. */
export class ServerError extends HttpError {
  override name = 'ServerError';
}

const byStatus: Record<number, typeof HttpError> = {
  401: UnauthorizedError,
  403: ForbiddenError,
  404: NotFoundError,
  409: ConflictError,
  412: ConflictError,
  422: ValidationError,
  429: RateLimitError,
};

export function errorClassFor(status: number): typeof HttpError {
  return byStatus[status] ?? (status >= 500 ? ServerError : HttpError);
}
