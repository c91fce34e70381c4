import type { EndpointOptions } from '../endpoint/options.js';

/**
 * The options of an action on `/articles/:id/relationships/tags`, which adds records to a relationship or removes
 * them, and leaves the others alone. Its parameter is `{ data: records }`.
 */
export function linkage(): Pick<EndpointOptions, 'paramOptions' | 'answer'> {
  return {
    // As the whole body, it is not wrapped in a resource, and goes in the body of a DELETE too.
    paramOptions: { data: { in: 'body', encode: (data) => ({ data }) } },
    answer: 'ignore',
  };
}
