import { createClient, KyrieError } from 'kyrie';
import { pool } from 'kyrie/node';

// Run by limits.test.ts under a small heap: calls each path over each transport, and prints how it ended.
const [baseUrl, ...paths] = process.argv.slice(2);
const outcomes: string[] = [];
for (const fetch of [undefined, pool()]) {
  const api = createClient({ baseUrl, fetch, retry: false, log: { logger: () => undefined } });
  for (const path of paths) {
    const error: unknown = await api.get(path).catch((thrown: unknown) => thrown);
    outcomes.push(error instanceof KyrieError ? `${error.name} ${error.message}` : 'no KyrieError');
  }
}
console.log(JSON.stringify(outcomes));
