import { applyHeaders } from '../client/request/headers.js';
import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { isList, withDefined } from '../common/plain-object.js';
import type { ResourceOptions } from '../endpoint/options.js';
import { messagesIn } from './errors.js';
import { jsonApiPages } from './pages.js';
import { queryOptions } from './query.js';
import { isRawResource, readDocument } from './read-document.js';
import { writeDocument } from './write-document.js';

/** Any option of `@Resource`, apart from those that JSON:API settles. */
export interface JsonApiOptions extends Omit<ResourceOptions, 'wrap' | 'unwrap' | 'reference' | 'unknown'> {
  /**
   * More relationships, by their names on the wire. It is needed only to create a record with `null` or `[]` in one
   * whose `type` depends on the data. Default: none.
   */
  relationships?: readonly string[] | undefined;
}

const mediaType = 'application/vnd.api+json';

/** A relationship without a type would be sent as an attribute, which a server may ignore. */
function checkRelationships(record: object): void {
  const [name] =
    Object.entries(record).find(([, value]) => isRawResource(isList(value) ? value[0] : value)) ?? [];
  if (name === undefined) return;
  throw new DefinitionError(
    `${record.constructor.name}.${name} is a relationship, so it needs a type, as in type: () => Person or type: () => [Person]`,
  );
}

/** The options of `@Resource` for a JSON:API resource of this `type`. */
export function jsonApi(
  type: string,
  { relationships = [], ...options }: JsonApiOptions = {},
): ResourceOptions {
  if (typeof type !== 'string' || type === '') {
    throw new DefinitionError(`jsonApi takes the resource's type, such as "articles", not ${describe(type)}`);
  }
  const headers = new Map([
    ['accept', mediaType],
    ['content-type', mediaType],
  ]);
  applyHeaders(headers, options.headers);
  return {
    ...withDefined({ paginate: jsonApiPages() }, options),
    headers,
    hooks: {
      ...options.hooks,
      afterLoad(record) {
        checkRelationships(record);
        options.hooks?.afterLoad?.(record);
      },
    },
    paramOptions: { ...queryOptions, ...options.paramOptions },
    validationErrors: { parse: messagesIn, ...options.validationErrors },
    reference: (id) => ({ type, id: String(id) }),
    // A server leaves alone the fields that a write lacks, so none need to be kept.
    unknown: 'drop',
    unwrap: readDocument,
    wrap: (payload, _, { id, references }) =>
      writeDocument(payload, { type, id, relationships: [...references, ...relationships] }),
  };
}
