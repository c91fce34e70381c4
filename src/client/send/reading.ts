import type { HttpError } from '../../common/http-errors.js';
import type { Reply } from '../response/reply.js';

/** What the caller of `send` makes of the reply. */
export interface Reading<Result> {
  read(reply: Reply): Result;
  /** `true` reads a reply whose status would be thrown. */
  accepts?(reply: Reply): boolean;
  /** Sees a reply that is about to be thrown as `failure`. */
  refused?(reply: Reply, failure: HttpError): void;
}
