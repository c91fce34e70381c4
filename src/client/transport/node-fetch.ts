// What only Node's fetch does. Under the `browser` condition, node-fetch.browser.ts takes this file's place.

/** An error and those behind it. */
type Causes = readonly { readonly name: string; readonly code?: unknown }[];

// Neither need exist.
const scope = globalThis as {
  navigator?: { userAgent?: string };
  process?: { versions?: { node?: string } };
};

/** In any redirect mode but 'error', Node's fetch keeps all that it has sent in memory. */
export function keepsUploadsInMemory(): boolean {
  // Other runtimes claim a version of Node too.
  return (
    Boolean(scope.process?.versions?.node) && !/^(Bun|Cloudflare|Deno)/.test(scope.navigator?.userAgent ?? '')
  );
}

/** Words the failure, if it is fetch's own time limit. The pool has worded its own already. */
export function explainSilence(causes: Causes): string | undefined {
  return causes.some(
    ({ name, code }) => name !== 'TimeoutError' && /^UND_ERR_(HEADERS|BODY)_TIMEOUT$/.test(String(code)),
  )
    ? "Node's fetch gives up after 300 s of silence, unless its dispatcher sets another limit: for longer, use pool({ readTimeout }) from kyrie/node"
    : undefined;
}

/** Whether a failure shows that the request never left. */
export function neverConnected(causes: Causes): boolean {
  return causes.some(({ code }) =>
    /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$/.test(String(code)),
  );
}
