import { createClient, type ClientOptions, type LogEntry, type LogOptions, type RequestOptions } from 'kyrie';
import { serve } from '../support/server.js';

/** Makes one call, and gives its log entry with what the server and the caller saw. */
export async function logged(
  log: LogOptions,
  call: RequestOptions,
  answer: object | string = {},
  options: ClientOptions = {},
) {
  const { url, requests } = await serve(answer);
  const entries: LogEntry[] = [];
  const api = createClient({
    baseUrl: url,
    log: { logger: (entry) => entries.push(entry), ...log },
    ...options,
  });
  const outcome: unknown = await api.post('/x', call).catch((error: unknown) => error);
  const [entry] = entries;
  if (!entry) throw new Error('Nothing was logged');
  return { entry, url, received: requests[0]!, outcome };
}
