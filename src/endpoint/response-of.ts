import type { ResponseInfo } from '../client/response/reply.js';
import { rememberedResponse } from '../client/response/remembered.js';
import { isRecord, stateOf } from '../model/record-state.js';

/**
 * The status and headers behind a record or a list: those of the latest call that it had an answer to. For the result
 * of a `One` or `Many`, `body` is the whole parsed body, with its envelope and the keys that no class declares. So it is
 * after a write that was answered with the record in an envelope.
 */
export function responseOf(result: object): (ResponseInfo & { readonly body?: unknown }) | undefined {
  // The model holds the response without knowing its type.
  return isRecord(result)
    ? (stateOf(result).response as ResponseInfo | undefined)
    : rememberedResponse(result);
}
