import { createClient, type Client } from 'kyrie';
import { Fabric } from './fabric.ts';

export interface Setting {
  readonly url: string;
  readonly api: Client;
  readonly Fabrics: typeof Fabric;
}

/** Each does something with Kyrie, and gives what came of it as JSON. The test knows what that should be. */
export type Checks = Record<string, (setting: Setting) => Promise<unknown>>;

/** Runs the checks against the API at `url`, and sends it their results. An error stands as its name. */
export async function observe(url: string, checks: Checks): Promise<void> {
  const api = createClient({ baseUrl: url, retry: { interval: 0 } });
  const results: Record<string, unknown> = {};
  for (const [name, check] of Object.entries(checks)) {
    try {
      results[name] = { value: await check({ url, api, Fabrics: Fabric.using(api) }) };
    } catch (error) {
      results[name] = { value: (error as Error).name, detail: String(error) };
    }
  }
  await fetch(`${url}/results`, { method: 'POST', body: JSON.stringify(results) });
}
