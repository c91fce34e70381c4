import { isPlatformServer } from '@angular/common';
import type { HttpRequest } from '@angular/common/http';
import { inject, InjectionToken, makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';

// Angular's transfer cache finds a response by method, URL and body. It would answer a call with the response to
// another's headers, such as another tenant's, or with one from before a write. This file keeps such calls out.

type AnyRequest = HttpRequest<unknown>;

/** Headers that differ at each call, and don't choose the response. */
const tracing = /^(x-request-id|idempotency-key|trace(parent|state)|baggage|sentry-trace|b3|x-b3-.+)$/;
/** Headers that a browser sets by itself, or whose digest must not go into a page. */
const serverOnly =
  /^((proxy-)?authorization|cookie|user-agent|host|origin|referer|forwarded|x-forwarded-.+|x-real-ip)$/;

const stateKey = makeStateKey<number[]>('kyrie-calls');

/** Without the origin, which the server and the browser may know by different names. */
function addressOf(request: AnyRequest): string {
  const body = request.serializeBody();
  const path = request.urlWithParams.replace(/^https?:\/\/[^/]*/, '');
  return `${request.method} ${path} ${typeof body === 'string' ? body : ''}`;
}

function headersOf({ headers }: AnyRequest, isLeftOut: (name: string) => boolean): string {
  const names = headers.keys().map((name) => name.toLowerCase());
  const kept = names.filter((name) => !tracing.test(name) && !isLeftOut(name)).sort();
  return JSON.stringify(kept.map((name) => [name, headers.getAll(name)]));
}

/** FNV-1a. Its 32 bits tell a page's calls apart, and are too few to give a header away. */
function digestOf(text: string): number {
  let digest = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) digest = Math.imul(digest ^ byte, 0x01000193);
  return digest >>> 0;
}

interface CachedCall {
  readonly method: string;
  readonly headers: string;
  /** What the browser knows the call by. `undefined` once its response may be wrong for a later call. */
  digest: number | undefined;
}

/** The calls of one application that the transfer cache may answer. */
export class CachedCalls {
  private readonly isServer = isPlatformServer(inject(PLATFORM_ID));
  private readonly state = inject(TransferState);
  private readonly byAddress = new Map<string, CachedCall>();
  private hasWritten = false;

  /** After a write, no earlier response to a read can be trusted. */
  noteWrite(): void {
    this.hasWritten = true;
    for (const call of this.byAddress.values()) if (call.method !== 'POST') call.digest = undefined;
  }

  /**
   * A copy of the request that turns caching off unless it is safe. That is decided when Angular's cache reads
   * `transferCache`, so the headers that interceptors have added by then count too.
   */
  guard(request: AnyRequest, ignoredHeaders: readonly string[]): AnyRequest {
    const guarded = request.clone();
    return Object.defineProperties(guarded, {
      transferCache: {
        get: () =>
          request.transferCache !== false && this.admits(guarded, ignoredHeaders) && request.transferCache,
      },
      clone: { value: (update: object = {}) => this.guard(request.clone(update), ignoredHeaders) },
    });
  }

  private admits(request: AnyRequest, ignoredHeaders: readonly string[]): boolean {
    const { method } = request;
    const address = addressOf(request);
    const isIgnored = (name: string): boolean => ignoredHeaders.some((each) => each.toLowerCase() === name);
    const digest = digestOf(address + headersOf(request, (name) => serverOnly.test(name) || isIgnored(name)));
    if (!this.isServer) {
      return (method === 'POST' || !this.hasWritten) && this.state.get(stateKey, []).includes(digest);
    }
    const headers = headersOf(request, isIgnored);
    const first = this.byAddress.get(address) ?? { method, headers, digest };
    if (first.headers !== headers) first.digest = undefined;
    this.byAddress.set(address, first);
    this.state.onSerialize(stateKey, () => [...this.byAddress.values()].flatMap((call) => call.digest ?? []));
    return first.digest !== undefined;
  }
}

/** One for the application, since all of its clients share Angular's cache. */
export const cachedCalls: InjectionToken<CachedCalls> = new InjectionToken('Kyrie cached calls', {
  factory: () => new CachedCalls(),
});
