import type { Transport } from '../options.js';

export const forBaseUrl: unique symbol = Symbol.for('kyrie.forBaseUrl');

/** A transport that is told its client's base URL, as stubs are so that their paths read like a model's. */
export type BaseUrlTransport = Transport & { [forBaseUrl]?: (baseUrl: URL) => Transport };

export function transportFor(
  given: BaseUrlTransport | undefined,
  baseUrl: URL | undefined,
): Transport | undefined {
  const bind = given?.[forBaseUrl];
  return baseUrl && bind ? bind(baseUrl) : given;
}
