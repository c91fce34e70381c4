import { KyrieError } from '../common/errors.js';

/**
 * The issuer gave no token. It is not an `HttpError`, so that the issuer's 404 or 422 is never taken for
 * the API's.
 */
export class OAuthError extends KyrieError {
  override name = 'OAuthError';
  /** The issuer's error code, such as `invalid_grant`; `undefined` if its answer had none. */
  readonly code: string | undefined;
  /** The status of the issuer's response. */
  readonly status: number;

  constructor(message: string, answer: { status: number; code?: string | undefined }) {
    super(message);
    this.code = answer.code;
    this.status = answer.status;
  }

  override toJSON(): Record<string, unknown> {
    return { ...super.toJSON(), code: this.code, status: this.status };
  }
}
