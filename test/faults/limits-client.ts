import { createClient, KyrieError } from 'kyrie';
import { pool } from 'kyrie/node';

// Run by limits.test.ts under a small heap: calls each path over each transport, and prints how it ended.
const [baseUrl, ...paths] = process.argv.slice(2);
const outcomes: string[] = [];
// Reaching the default limit takes seconds, so it is tried on one transport.
for (const options of [{}, { fetch: pool(), maxResponseSize: 2 ** 24 }]) {
  const api = createClient({ baseUrl, ...options, retry: false, log: { logger: () => undefined } });
  for (const path of paths) {
    const error: unknown = await api.get(path).catch((thrown: unknown) => thrown);
    outcomes.push(error instanceof KyrieError ? `${error.name} ${error.message}` : 'no KyrieError');
  }
}
console.log(JSON.stringify(outcomes));
