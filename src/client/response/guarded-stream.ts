import { abortable } from '../../common/abortable.js';
import type { Call } from '../call.js';
import { connectionFailure } from './failures.js';

/** A response's stream that fails as a call does: with the signal's reason, or with a `NetworkError`. */
export function guarded(body: ReadableStream<Uint8Array>, call: Call): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  return new ReadableStream({
    async pull(controller) {
      try {
        const next = await abortable(reader.read(), call.signal);
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      } catch (error) {
        reader.cancel().catch(() => undefined);
        throw call.signal?.aborted ? call.signal.reason : connectionFailure(call, error);
      }
    },
    cancel: (reason) => reader.cancel(reason),
  });
}
