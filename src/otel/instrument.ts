import { trace, type TracerProvider } from '@opentelemetry/api';
import { observe, type Client } from '../client/create-client.js';
import { quietly, type Outcome } from '../client/observers/observer.js';
import { traceAttempt } from './attempt-span.js';

export interface InstrumentOptions {
  /** Default: the one registered globally. */
  tracerProvider?: TracerProvider | undefined;
}

// A client may be instrumented twice, or after the one that it extends.
const traced = new WeakSet<Request>();

/** Gives each attempt of a client, and of those extended from it afterwards, a span. Returns the same client. */
export function instrument(client: Client, { tracerProvider }: InstrumentOptions = {}): Client {
  observe(client, {
    attempt(call, request) {
      if (traced.has(request)) return undefined;
      traced.add(request);
      let end: ((outcome: Outcome) => void) | undefined;
      // Asked each time, because the SDK may be registered after the client is made.
      quietly(() => (end = traceAttempt((tracerProvider ?? trace).getTracer('kyrie'), call, request)));
      return (outcome) => quietly(() => end?.(outcome));
    },
  });
  return client;
}
