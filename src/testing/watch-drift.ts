import { observe, type Client } from '../client/create-client.js';
import { quietly } from '../client/observers/observer.js';
import type { SeenData } from '../endpoint/read-data.js';
import { FieldSurvey, type Drift } from './field-survey.js';

export interface DriftWatch {
  /** Use it as you would the client that you gave, as in `Fabric.using(client)`. */
  readonly client: Client;
  /** Where the classes and the responses so far disagree, sorted by class and field. It holds no values. */
  readonly report: () => Drift[];
}

/** Compares what an API sends with what your classes declare. The client that you give is left as it is. */
export function watchDrift(client: Client): DriftWatch {
  const survey = new FieldSurvey();
  const watched = client.extend({});
  observe(watched, { data: (seen: SeenData) => quietly(() => survey.add(seen)) });
  return { client: watched, report: () => survey.report() };
}
