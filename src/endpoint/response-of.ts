import type { ResponseInfo } from '../client/response/reply.js';
import { rememberedResponse } from '../client/response/remembered.js';
import { isRecord, stateOf } from '../model/record-state.js';

/** The status and headers behind a record or a list: those of the latest call that it had an answer to. */
export function responseOf(result: object): ResponseInfo | undefined {
  // The model holds the response without knowing its type.
  return isRecord(result)
    ? (stateOf(result).response as ResponseInfo | undefined)
    : rememberedResponse(result);
}
