import { mapRoute } from '../openapi/route.js';
import type { Method } from '../types/sdk-types.js';

/** Text that Kyrie would take for a parameter, or that a URL can't hold. */
const escapeText = (text: string) => text.replace(/[{}\\\p{Cc}]|(?<=\/):/gu, encodeURIComponent);

/** An operation's path as a Kyrie template, with the parameters under their names in the class. */
export function pathTemplate({ endpoint: { operation }, arguments: all }: Method): string {
  const parameter = (key: string, isMultiSegment: boolean) => {
    const { prefix = '', keepsSlashes } =
      operation.parameters.find((one) => one.in === 'path' && one.key === key) ?? {};
    const name = all.find((one) => one.in === 'path' && one.key === key)?.name ?? key;
    return `${prefix}{${isMultiSegment || keepsSlashes ? '+' : ''}${name}}`;
  };
  const query = all.find((one) => one.in === 'querystring');
  const path = mapRoute(operation.path, parameter, escapeText) + (query ? `?{${query.name}}` : '');
  return escapeText(operation.server ?? '') + path.replace(/(?<=\/)\{([A-Za-z_]\w*)\}(?=\/|$)/g, ':$1');
}
