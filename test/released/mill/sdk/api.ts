import { bearer, createClient, type Client, type ClientOptions, type Credential } from 'kyrie';
import { Fabric } from './resources/fabric.js';
import { ReportsApi } from './resources/reports-api.js';

export interface ApiOptions extends ClientOptions {
  /** Default: `https://mill.example.com/v1`. */
  baseUrl?: string | URL | undefined;

  /** Sent as a bearer token. */
  token?: Credential | undefined;
}

export interface Api {
  readonly client: Client;
  readonly Fabric: typeof Fabric;
  readonly ReportsApi: typeof ReportsApi;
}

/** Makes a client, and returns it with every class bound to it. */
export function createApi(options: ApiOptions = {}): Api {
  const auth = [options.auth ?? []].flat();
  if (options.token !== undefined) auth.push(bearer(options.token));
  const client = createClient({
    ...options,
    baseUrl: options.baseUrl ?? 'https://mill.example.com/v1',
    auth,
  });
  return { client, Fabric: Fabric.using(client), ReportsApi: ReportsApi.using(client) };
}
