import type { Options as KyOptions } from 'ky';
import { withoutParams } from './url.js';

/** The parameters that go with every call: those of the base URL, and a ky instance's `searchParams`. */
export interface DefaultQuery {
  readonly pairs: readonly (readonly [string, string])[];
  /** The values among them that look like an API key. */
  readonly secrets: readonly string[];
}

export function defaultQueryOf(baseUrl: URL | undefined, { searchParams }: KyOptions): DefaultQuery {
  // The constructor takes all that ky does, and makes text of the numbers and booleans that its type leaves out.
  const pairs = [baseUrl?.search, searchParams as string].flatMap((query) => [...new URLSearchParams(query)]);
  const isSecret = ([key, value]: [string, string]): boolean =>
    value.length >= 8 && /(key|token|secret|signature|password)$|^(auth|code|sig|appid)$/i.test(key);
  return { pairs, secrets: pairs.filter(isSecret).map(([, value]) => value) };
}

/** The URL without the default parameters that it repeats. */
export function withoutDefaults(url: string, { pairs }: DefaultQuery): URL {
  return withoutParams(url, (key, value) => pairs.some((pair) => pair[0] === key && pair[1] === value));
}
