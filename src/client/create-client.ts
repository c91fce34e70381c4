import { DefinitionError } from '../common/errors.js';
import { listenerObserver, type ClientEvents } from './observers/events.js';
import { logObserver } from './observers/log-observer.js';
import type { Observer } from './observers/observer.js';
import type { ClientOptions, RequestOptions } from './options.js';
import type { ClientResponse, Reply } from './response/reply.js';
import { send } from './send/send.js';
import { resolveOptions, type ResolvedOptions } from './resolve-options.js';
import type { Settings } from './settings.js';

export interface ClientMethod {
  (path: string, options: RequestOptions & { returns: 'text' }): Promise<ClientResponse<string>>;
  (path: string, options: RequestOptions & { returns: 'blob' }): Promise<ClientResponse<Blob>>;
  (
    path: string,
    options: RequestOptions & { returns: 'stream' },
  ): Promise<ClientResponse<ReadableStream<Uint8Array>>>;
  <Data = unknown>(path: string, options?: RequestOptions): Promise<ClientResponse<Data>>;
}

export interface Client {
  readonly get: ClientMethod;
  readonly head: ClientMethod;
  readonly post: ClientMethod;
  readonly put: ClientMethod;
  readonly patch: ClientMethod;
  readonly delete: ClientMethod;
  /** A new client. Headers and retry options merge, middleware is added inside, and the rest is replaced. */
  extend(options: ClientOptions): Client;
  /** Listens to this client, and to those extended from it afterwards. Returns a function that stops. */
  on<Name extends keyof ClientEvents>(
    event: Name,
    listener: (event: ClientEvents[Name]) => unknown,
  ): () => void;
}

// Behind a function, so that printing a client shows no credential and a reactive proxy wraps nothing.
const settingsKey = Symbol('kyrie.settings');

export function settingsOf(client: unknown): Settings {
  const read: unknown = typeof client === 'object' && client !== null && Reflect.get(client, settingsKey);
  if (typeof read !== 'function') throw new DefinitionError('Expected a client made by createClient()');
  // Only `build` writes this key.
  return (read as () => Settings)();
}

/** Adds an observer to a client, and to those extended from it afterwards. Returns a function that removes it. */
export function observe(client: Client, observer: Observer): () => void {
  const settings = settingsOf(client);
  // Extended clients hold the same entry, so removal empties it.
  const entry: Observer = { ...observer };
  settings.observers = [...settings.observers, entry];
  return () => {
    settings.observers = settings.observers.filter((other) => other !== entry);
    for (const method of Object.keys(entry)) Reflect.deleteProperty(entry, method);
  };
}

function responseFrom(reply: Reply, { returns }: RequestOptions): ClientResponse {
  // An error that `throwOn` lets through is worth more than a complaint about its body.
  const data = reply.status >= 300 && !returns ? reply.jsonOrText() : reply.read(returns);
  return { data, text: returns === 'blob' ? '' : reply.text, ...reply.info() };
}

function build(resolved: ResolvedOptions, inherited: readonly Observer[]): Client {
  const { log } = resolved.given;
  const logger = log ? logObserver(log === true ? {} : log) : undefined;
  const settings: Settings = { ...resolved, observers: logger ? [...inherited, logger] : inherited };
  const method = (verb: string): ClientMethod =>
    // The overloads only name what `returns` makes of `data`.
    ((path: string, options: RequestOptions = {}) =>
      send(
        settings,
        { ...options, method: verb, path },
        { read: (reply) => responseFrom(reply, options) },
      )) as ClientMethod;
  const client: Client = {
    get: method('GET'),
    head: method('HEAD'),
    post: method('POST'),
    put: method('PUT'),
    patch: method('PATCH'),
    delete: method('DELETE'),
    extend: (options) =>
      build(
        resolveOptions(options, settings),
        settings.observers.filter((observer) => observer !== logger),
      ),
    on: (event, listener) => observe(client, listenerObserver({ [event]: listener })),
  };
  return Object.defineProperty(client, settingsKey, { value: () => settings });
}

/** Makes a client, for models and for plain calls alike. */
export function createClient(options: ClientOptions = {}): Client {
  return build(resolveOptions(options), []);
}
