// The DOM's types say that `location` always exists, and Node's say that `process` does.
const scope = globalThis as { location?: { href: string }; process?: { versions?: { node?: string } } };

/** A test's imitation of a DOM still sends with Node's `fetch`, so it doesn't count. */
export const isBrowser: boolean = !scope.process?.versions?.node && scope.location !== undefined;

export function pageUrl(): string | undefined {
  return scope.location?.href;
}

export function uuid(): string {
  if (!isBrowser || isSecureContext) return crypto.randomUUID();
  // A page served over plain HTTP has no `randomUUID`.
  const digit = (): number => (crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) % 16;
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => digit().toString(16));
}

/** Filled by `kyrie/node`, because the core can't import the async context that holds the id. */
export const ambient: { requestId?: () => string | undefined } = {};
