import { apiKey, createClient, type Client, type ClientOptions, type Credential } from 'kyrie';
import { Cat, Dog, Pet } from './resources/pet.js';
import { ReportsApi } from './resources/reports-api.js';
import { Team } from './resources/team.js';
import { VisitRepresentation } from './resources/visit-representation.js';

export interface ApiOptions extends ClientOptions {
  /** Default: `https://shelter.example.com/api`. */
  baseUrl?: string | URL | undefined;

  /** Sent in the `X-Api-Key` header. */
  apiKey?: Credential | undefined;
}

export interface Api {
  readonly client: Client;
  readonly Pet: typeof Pet;
  readonly Cat: typeof Cat;
  readonly Dog: typeof Dog;
  readonly ReportsApi: typeof ReportsApi;
  readonly Team: typeof Team;
  readonly VisitRepresentation: typeof VisitRepresentation;
}

/** Makes a client, and returns it with every class bound to it. */
export function createApi(options: ApiOptions = {}): Api {
  const auth = [options.auth ?? []].flat();
  if (options.apiKey !== undefined) auth.push(apiKey({ header: 'X-Api-Key', value: options.apiKey }));
  const client = createClient({
    ...options,
    baseUrl: options.baseUrl ?? 'https://shelter.example.com/api',
    auth,
  });
  return {
    client,
    Pet: Pet.using(client),
    Cat: Cat.using(client),
    Dog: Dog.using(client),
    ReportsApi: ReportsApi.using(client),
    Team: Team.using(client),
    VisitRepresentation: VisitRepresentation.using(client),
  };
}
