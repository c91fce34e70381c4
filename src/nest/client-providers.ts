import { Logger, type OnApplicationShutdown, type Provider } from '@nestjs/common';
import { createClient, observe, type Client } from '../client/create-client.js';
import type { ClientOptions, Transport } from '../client/options.js';
import { isPool, twin } from '../node/pool-twin.js';
import { CallsUnderWay } from './calls-under-way.js';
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

const shutdownTimeout = 30_000;

function closer(transport: Transport | null, calls: CallsUnderWay): OnApplicationShutdown {
  return {
    async onApplicationShutdown() {
      if (isPool(transport)) await transport.close({ timeout: await calls.finish(shutdownTimeout) });
    },
  };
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
    { provide: Symbol('Kyrie shutdown'), inject: [transportToken, CallsUnderWay], useFactory: closer },
    {
      provide: getClientToken(name),
      inject: [optionsToken, transportToken, CallsUnderWay],
      useFactory(options: ClientOptions, transport: Transport | null, calls: CallsUnderWay): Client {
        const log = withNestLogger(options.log, name);
        const client = createClient({ ...options, fetch: transport ?? undefined, log });
        if (isPool(transport)) observe(client, { pending: calls.begin });
        return client;
      },
    },
  ];
}
