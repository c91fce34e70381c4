import { Module, type DynamicModule, type FactoryProvider } from '@nestjs/common';
import type { Client } from '../client/create-client.js';
import { DefinitionError } from '../common/errors.js';
import { clientProviders } from './client-providers.js';
import { optionsProviders, type KyrieModuleAsyncOptions, type KyrieModuleOptions } from './options.js';
import { protectSerializer } from './serializer.js';
import { KyrieSharedModule } from './shared-module.js';
import { defaultName, getClientToken, getResourceToken, type ResourceClass } from './tokens.js';

function resourceProvider(resource: ResourceClass, name: string): FactoryProvider {
  return {
    provide: getResourceToken(resource, name),
    inject: [{ token: getClientToken(name), optional: true }],
    useFactory(client: Client | undefined) {
      if (client) return resource.using(client);
      const options = name === defaultName ? '' : `{ name: '${name}' }`;
      throw new DefinitionError(
        `${resource.name} needs the client '${name}'. Import KyrieModule.forRoot(${options}) in the root module.`,
      );
    },
  };
}

/** Gives each Nest application its own clients, and resource classes bound to them. */
@Module({})
export class KyrieModule {
  static {
    protectSerializer();
  }

  /** Makes a client for the whole application. Import it once for each API. */
  static forRoot(options: KyrieModuleOptions = {}): DynamicModule {
    return KyrieModule.forRootAsync({ name: options.name, useFactory: () => options });
  }

  /** The same, with options that come from other providers. */
  static forRootAsync(options: KyrieModuleAsyncOptions): DynamicModule {
    const { name = defaultName, imports = [] } = options;
    return {
      module: KyrieModule,
      global: true,
      imports: [KyrieSharedModule, ...imports],
      providers: [...optionsProviders(options), ...clientProviders(name)],
      exports: [getClientToken(name)],
    };
  }

  /** Binds classes to a client, for `@InjectResource` in the module that imports this. */
  static forFeature(resources: readonly ResourceClass[], name: string = defaultName): DynamicModule {
    const providers = resources.map((resource) => resourceProvider(resource, name));
    return { module: KyrieModule, providers, exports: providers };
  }
}
