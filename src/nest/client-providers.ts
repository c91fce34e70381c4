import { Logger, type OnApplicationShutdown, type Provider } from '@nestjs/common';
import { createClient } from '../client/create-client.js';
import type { ClientOptions, Transport } from '../client/options.js';
import { isPool, twin } from '../node/pool-twin.js';
import { optionsToken } from './options.js';
import { ClientNames } from './shared-module.js';
import { defaultName, getClientToken, getTransportToken } from './tokens.js';

const claimedPools = new WeakSet<Transport>();

/**
 * A module's options are evaluated once, however many applications are made from it, and each closes its pool
 * as it shuts down. So all but the first get a pool of their own.
 */
function ownTransport({ fetch }: ClientOptions): Transport | null {
  if (!isPool(fetch)) return fetch ?? null;
  if (claimedPools.has(fetch)) return fetch[twin]();
  claimedPools.add(fetch);
  return fetch;
}

function closer(transport: Transport | null): OnApplicationShutdown {
  return { onApplicationShutdown: () => (isPool(transport) ? transport.close() : undefined) };
}

function withNestLogger(log: ClientOptions['log'], name: string): ClientOptions['log'] {
  if (!log) return log;
  const given = log === true ? {} : log;
  return { ...given, logger: given.logger ?? new Logger(name === defaultName ? 'Kyrie' : `Kyrie:${name}`) };
}

export function clientProviders(name: string): Provider[] {
  const transportToken = getTransportToken(name);
  return [
    {
      provide: Symbol('Kyrie name'),
      inject: [ClientNames],
      useFactory: (names: ClientNames) => names.claim(name),
    },
    { provide: transportToken, inject: [optionsToken], useFactory: ownTransport },
    { provide: Symbol('Kyrie shutdown'), inject: [transportToken], useFactory: closer },
    {
      provide: getClientToken(name),
      inject: [optionsToken, transportToken],
      useFactory: (options: ClientOptions, transport: Transport | null) =>
        createClient({ ...options, fetch: transport ?? undefined, log: withNestLogger(options.log, name) }),
    },
  ];
}
