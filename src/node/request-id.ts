import { AsyncLocalStorage } from 'node:async_hooks';
import { ambient } from '../client/environment.js';

const current = new AsyncLocalStorage<string | undefined>();
const currentId = (): string | undefined => current.getStore();

/**
 * Runs `work` so that every call it makes, however deep, sends `id` as its `X-Request-Id`.
 * Without an id, as for an incoming request that has none, each call makes its own.
 */
export function withRequestId<Result>(id: string | undefined, work: () => Result): Result {
  ambient.requestId = currentId;
  return current.run(id || undefined, work);
}
