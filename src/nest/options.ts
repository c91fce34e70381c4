import type { FactoryProvider, ModuleMetadata, Provider, Type } from '@nestjs/common';
import type { ClientOptions } from '../client/options.js';
import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { defaultName } from './tokens.js';

export interface KyrieModuleOptions extends ClientOptions {
  /** Tells this client from the application's others. Default: `'default'`. */
  name?: string | undefined;
}

/** What `useClass` and `useExisting` name. */
export interface KyrieOptionsFactory {
  createKyrieOptions(name: string): ClientOptions | Promise<ClientOptions>;
}

/** Takes one of `useFactory`, `useClass` and `useExisting`. */
export interface KyrieModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'> {
  /** Tells this client from the application's others. Default: `'default'`. */
  name?: string | undefined;
  /** The providers that `useFactory` is given. */
  inject?: FactoryProvider['inject'];
  useFactory?: FactoryProvider<ClientOptions>['useFactory'];
  useClass?: Type<KyrieOptionsFactory>;
  useExisting?: Type<KyrieOptionsFactory>;
}

/** Private to each client's module. */
export const optionsToken: symbol = Symbol('Kyrie options');

function checked(options: unknown, name: string): ClientOptions {
  if (typeof options !== 'object' || options === null) {
    throw new DefinitionError(
      `The options of the client '${name}' must be an object, not ${describe(options)}`,
    );
  }
  // Tokens are made before any factory runs, so a name given here would be ignored.
  if ('name' in options && (options.name ?? name) !== name) {
    throw new DefinitionError(
      "Give forRootAsync() the client's name beside its factory, not in the factory's result",
    );
  }
  return options;
}

export function optionsProviders(options: KyrieModuleAsyncOptions): Provider[] {
  const { name = defaultName, inject = [], useFactory, useClass, useExisting } = options;
  const provider = (load: NonNullable<typeof useFactory>, dependencies: typeof inject): Provider => ({
    provide: optionsToken,
    inject: dependencies,
    useFactory: async (...found: unknown[]) => checked(await load(...found), name),
  });
  if (useFactory) return [provider(useFactory, inject)];
  const source = useClass ?? useExisting;
  if (!source) throw new DefinitionError('forRootAsync() needs useFactory, useClass or useExisting');
  const load = (factory: KyrieOptionsFactory) => factory.createKyrieOptions(name);
  return [provider(load, [source]), ...(useClass ? [useClass] : [])];
}
