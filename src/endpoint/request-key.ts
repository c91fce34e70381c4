import type { CallSpec } from '../client/request/call-spec.js';
import type { HeaderValues } from '../client/request/headers.js';
import { attempt } from '../common/attempt.js';
import { stringifyJson } from '../common/json.js';
import { isNumeric } from '../model/convert/scalars.js';

const entriesOf = (values: HeaderValues | CallSpec['query']): (readonly [string, unknown])[] =>
  !values || typeof values === 'string' || 'next' in values
    ? []
    : Symbol.iterator in values
      ? [...values]
      : Object.entries(values);

/** A text that is equal for calls with the same path, query and headers of their own; `undefined` if there is none. */
export function requestKeyOf({
  path,
  link,
  query,
  headers,
  outerHeaders = [],
}: CallSpec): string | undefined {
  const [params, fields] = [entriesOf(query), [...outerHeaders, headers].flatMap(entriesOf)];
  const url = link?.url ?? path;
  if (params.length + fields.length === 0) return url;
  // In a URL or a header, 1 and '1' are the same.
  const textsOf = (entries: typeof params): string[] =>
    entries
      .flatMap(([name, value]) =>
        value === undefined
          ? []
          : stringifyJson([name, isNumeric(value) || typeof value === 'boolean' ? String(value) : value]),
      )
      .sort();
  return attempt(() => JSON.stringify([url, textsOf(params), textsOf(fields)]));
}
