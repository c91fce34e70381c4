import type { ResponseInfo } from './reply.js';

const responses = new WeakMap<object, ResponseInfo>();

/** Notes the response behind a list or another result that has no state of its own. */
export function rememberResponse(result: unknown, response: ResponseInfo): void {
  if (typeof result === 'object' && result !== null) responses.set(result, response);
}

export const rememberedResponse = (result: object): ResponseInfo | undefined => responses.get(result);
