import { PlatformLocation } from '@angular/common';
import {
  assertInInjectionContext,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  PendingTasks,
  type EnvironmentProviders,
} from '@angular/core';
import { createClient, observe, type Client } from '../client/create-client.js';
import type { ClientOptions } from '../client/options.js';
import { isAbsolute, parseUrl } from '../client/request/url.js';
import { describe, kindOf } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { Model } from '../model/model.js';
import type { Class } from '../model/registry.js';
import { createStore, type Store } from '../store/index.js';
import type { TransferCacheOptions } from './request.js';
import { injectTransport } from './transport.js';

export interface KyrieOptions extends ClientOptions {
  /** Paths append to this URL's path. It may be relative to the page, as `'/api'` is, on the server too. */
  baseUrl?: string | URL | undefined;
  /** Sends requests in place of `HttpClient`, so that no interceptor sees them. Default: `HttpClient`. */
  fetch?: ClientOptions['fetch'];
  /**
   * What hydration carries over from the server's GET calls; `false` for nothing, `true` for what the
   * application has configured. Default: bodies, with `Content-Type`, `ETag` and the usual paging headers,
   * of calls without `auth`.
   */
  transferCache?: boolean | TransferCacheOptions | undefined;
  /** Makes each record one object. An application has its own store, and so has each render on a server. Default: off. */
  store?: boolean | undefined;
}

/** What one `provideKyrie` makes. */
interface Connection {
  readonly client: Client;
  readonly store?: Store;
}

const defaultName = 'default';
const tokens = new Map<string, InjectionToken<Connection>>();

function tokenFor(name: string): InjectionToken<Connection> {
  const token = tokens.get(name) ?? new InjectionToken<Connection>(`Kyrie client '${name}'`);
  tokens.set(name, token);
  return token;
}

/** What `HttpClient` resolves a relative URL against. On the server there is no `location` to ask. */
function injectPageUrl(): URL | undefined {
  const location = inject(PlatformLocation);
  return parseUrl(location.getBaseHrefFromDOM() || location.href, location.href);
}

function connectionFrom(given: KyrieOptions): Connection {
  if (kindOf(given) !== 'Object') {
    throw new DefinitionError(
      `provideKyrie takes options, or a function that returns them, not ${describe(given)}`,
    );
  }
  const { transferCache, store: hasStore, baseUrl, ...options } = given;
  const page = isAbsolute(String(baseUrl)) ? undefined : injectPageUrl();
  const client = createClient({
    ...options,
    baseUrl: baseUrl === undefined ? undefined : (page && parseUrl(baseUrl, page)) || baseUrl,
    fetch: options.fetch ?? injectTransport({ transferCache, pageOrigin: page?.origin }),
  });
  const tasks = inject(PendingTasks);
  observe(client, { pending: () => tasks.add() });
  if (!hasStore) return { client };
  const store = createStore(client);
  return { client: store.client, store };
}

/**
 * Gives an application or a route its own client, whose calls go through `HttpClient` and keep the
 * application from being stable. A function may use `inject`. A name tells one API from another.
 */
export function provideKyrie(
  options: KyrieOptions | (() => KyrieOptions) = {},
  name: string = defaultName,
): EnvironmentProviders {
  const useFactory = (): Connection => connectionFrom(typeof options === 'function' ? options() : options);
  return makeEnvironmentProviders([{ provide: tokenFor(name), useFactory }]);
}

export function injectConnection(name: string = defaultName): Connection {
  const connection = inject(tokenFor(name), { optional: true });
  if (connection) return connection;
  const call = name === defaultName ? 'provideKyrie(options)' : `provideKyrie(options, '${name}')`;
  throw new DefinitionError(`There is no client to inject. Add ${call} to the application's providers.`);
}

/** The client that `provideKyrie` made, for plain calls and events. */
export function injectClient(name: string = defaultName): Client {
  assertInInjectionContext(injectClient);
  return injectConnection(name).client;
}

/** The store that `provideKyrie({ store: true })` made: to take in pushed data, or to clear at a sign-out. */
export function injectStore(name: string = defaultName): Store {
  assertInInjectionContext(injectStore);
  const { store } = injectConnection(name);
  if (store) return store;
  throw new DefinitionError("There is no store to inject. Add store: true to provideKyrie's options.");
}

/** The class, bound to the client that `provideKyrie` made. Its records keep that client. */
export function injectResource<Type extends Class<{ readonly isDirty: boolean }>>(
  type: Type,
  name: string = defaultName,
): Type {
  assertInInjectionContext(injectResource);
  // A class is undefined while two files import each other.
  if (!((type as Type | undefined)?.prototype instanceof Model)) {
    throw new DefinitionError(`injectResource takes a class that extends Model, not ${describe(type)}`);
  }
  return (type as Type & Pick<typeof Model, 'using'>).using(injectClient(name)); // Tested above.
}
