import { Injectable, Module, type LoggerService, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { bearer, Get, Model, Patch, Read, Resource, Write, type Action, type Client, type One } from 'kyrie';
import { getClientToken, getResourceToken, InjectClient, InjectResource, KyrieModule } from 'kyrie/nest';
import { pool } from 'kyrie/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { watch } from '../node/support.js';
import { reply, serve } from '../support/server.js';

function declareFabric() {
  @Resource()
  class Fabric extends Model<Fabric> {
    @Read() readonly id!: number;
    @Write() name!: string;
    @Write({ secret: true }) recipe?: string;
    @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
    @Patch('/fabrics/:id') save!: Action;
  }
  return Fabric;
}

const Fabric = declareFabric();

async function boot(metadata: ModuleMetadata, logger: LoggerService | false = false) {
  @Module(metadata)
  class AppModule {}
  const app = await NestFactory.createApplicationContext(AppModule, { logger, abortOnError: false });
  onTestFinished(() => app.close());
  return {
    app,
    client: (name?: string) => app.get<Client>(getClientToken(name)),
    resource: (type = Fabric, name?: string) => app.get<typeof Fabric>(getResourceToken(type, name)),
  };
}

const echoToken = () => serve(({ headers }) => ({ id: 1, name: headers.authorization }));

test('a feature module injects one class bound to each named client', async () => {
  const { url } = await echoToken();
  @Injectable()
  class Catalogue {
    @InjectClient('mill') readonly api!: Client;
    constructor(
      @InjectResource(Fabric) readonly own: typeof Fabric,
      @InjectResource(Fabric, 'mill') readonly mills: typeof Fabric,
    ) {}
  }
  @Module({
    imports: [KyrieModule.forFeature([Fabric]), KyrieModule.forFeature([Fabric], 'mill')],
    providers: [Catalogue],
  })
  class CatalogueModule {}
  const { app } = await boot({
    imports: [
      CatalogueModule,
      KyrieModule.forRoot({ baseUrl: url, auth: bearer('own') }),
      KyrieModule.forRootAsync({
        name: 'mill',
        useFactory: async () => ({ baseUrl: url, auth: bearer(await Promise.resolve('mill')) }),
      }),
    ],
  });
  const { own, mills, api } = app.get(Catalogue);
  expect((await own.find({ id: 1 })).name).toBe('Bearer own');
  expect((await mills.find({ id: 1 })).name).toBe('Bearer mill');
  expect((await api.get('/')).data).toMatchObject({ name: 'Bearer mill' });
});

test('two classes with one name stay apart', async () => {
  const Namesake = declareFabric();
  const { resource } = await boot({
    imports: [KyrieModule.forRoot(), KyrieModule.forFeature([Fabric, Namesake])],
  });
  expect(new (resource(Namesake))()).toBeInstanceOf(Namesake);
  expect(new (resource(Fabric))()).not.toBeInstanceOf(Namesake);
});

test('options come from a factory, a class or an existing provider', async () => {
  const { url } = await echoToken();
  class Settings {
    createKyrieOptions = (name: string) => ({ baseUrl: url, auth: bearer(name) });
  }
  @Module({ providers: [Settings], exports: [Settings] })
  class SettingsModule {}
  const imports = [SettingsModule];
  const useFactory = (settings: Settings) => settings.createKyrieOptions('a');
  const { client } = await boot({
    imports: [
      KyrieModule.forRootAsync({ name: 'a', imports, inject: [Settings], useFactory }),
      KyrieModule.forRootAsync({ name: 'b', useClass: Settings }),
      KyrieModule.forRootAsync({ name: 'c', imports, useExisting: Settings }),
    ],
  });
  for (const name of ['a', 'b', 'c']) {
    expect((await client(name).get('/')).data).toMatchObject({ name: `Bearer ${name}` });
  }
});

test('two applications made from the same modules share no client or credential', async () => {
  const { url, requests } = await echoToken();
  const tokens = ['first', 'second'];
  const useFactory = () => ({ baseUrl: url, auth: bearer(tokens.shift()!) });
  const imports = [KyrieModule.forRootAsync({ useFactory }), KyrieModule.forFeature([Fabric])];
  const [first, second] = [await boot({ imports }), await boot({ imports })];
  const listener = vi.fn();
  second.client().on('request', listener);

  const loadedByFirst = await first.resource().find({ id: 1 });
  await second.resource().find({ id: 1 });
  await loadedByFirst.update({ name: 'silk' });
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([
    'Bearer first',
    'Bearer second',
    'Bearer first',
  ]);
  expect(listener).toHaveBeenCalledOnce();
  await expect(Fabric.find({ id: 1 })).rejects.toThrow(/client/);
});

describe('shutdown', () => {
  test('closes the pool, after the hooks that still make calls', async () => {
    const { url, server, lines } = await serve({});
    const connections = watch(server);
    const fetch = pool({ idleTimeout: 600_000 });
    @Injectable()
    class Farewell {
      constructor(@InjectClient() private readonly api: Client) {}
      async onApplicationShutdown() {
        if (lines().length === 0) await this.api.post('/goodbye');
      }
    }
    const { app } = await boot({
      imports: [KyrieModule.forRoot({ baseUrl: url, fetch })],
      providers: [Farewell],
    });
    await app.close();
    expect(lines()).toEqual(['POST /goodbye']);
    await expect(fetch(url)).rejects.toThrow('The pool is closed');
    await expect.poll(() => connections.open.size).toBe(0);
  });

  test('leaves working the other applications made from the same module, later ones too', async () => {
    const { url } = await serve({});
    const imports = [KyrieModule.forRoot({ baseUrl: url, fetch: pool() })];
    const [first, second] = [await boot({ imports }), await boot({ imports })];
    await first.app.close();
    const third = await boot({ imports });
    expect((await second.client().get('/')).status).toBe(200);
    await second.app.close();
    await expect(second.client().get('/')).rejects.toThrow('The pool is closed');
    expect((await third.client().get('/')).status).toBe(200);
  });
});

describe('logs', () => {
  const recorder = () => ({ log: vi.fn(), warn: vi.fn(), error: vi.fn() });

  test("go to Nest's logger by level, named after the client and redacted", async () => {
    const { url } = await serve(
      { id: 1, name: 'ann@example.com', recipe: 'planted' },
      reply(404),
      reply(500),
    );
    const logger = recorder();
    const options = { name: 'mill', baseUrl: url, auth: bearer('planted-token'), retry: 0 };
    const root = KyrieModule.forRoot({ ...options, log: { filters: ['name'] } });
    const { resource } = await boot({ imports: [root, KyrieModule.forFeature([Fabric], 'mill')] }, logger);
    logger.log.mockClear();
    for (const id of [1, 2, 3]) await Promise.allSettled([resource(Fabric, 'mill').find({ id })]);

    const calls = [logger.log, logger.warn, logger.error].map(({ mock }) => mock.calls as unknown[][]);
    expect(calls.map((made) => made.map((args) => [args[0], args.at(-1)]))).toMatchObject(
      [200, 404, 500].map((status) => [[{ status, endpoint: 'find' }, 'Kyrie:mill']]),
    );
    expect(JSON.stringify(calls)).not.toMatch(/planted|ann@example/);
  });

  test("are off by default, and go to the client's own logger if it has one", async () => {
    const { url } = await serve({});
    const [nests, own] = [recorder(), vi.fn()];
    const imports = [
      KyrieModule.forRoot({ baseUrl: url }),
      KyrieModule.forRoot({ name: 'own', baseUrl: url, log: { logger: own } }),
    ];
    const { client } = await boot({ imports }, nests);
    nests.log.mockClear();
    await Promise.all([client().get('/'), client('own').get('/')]);
    expect([nests.log.mock.calls.length, own.mock.calls.length]).toEqual([0, 1]);
  });
});

describe('a mistake stops the start, with its fix', () => {
  test.each<[() => ModuleMetadata['imports'], string]>([
    [
      () => [KyrieModule.forRoot(), KyrieModule.forFeature([Fabric], 'mill')],
      "Fabric needs the client 'mill'. Import KyrieModule.forRoot({ name: 'mill' })",
    ],
    [() => [KyrieModule.forRoot(), KyrieModule.forRoot()], "Two clients are named 'default'"],
    [() => [KyrieModule.forRootAsync({})], 'needs useFactory, useClass or useExisting'],
    [
      () => [KyrieModule.forRootAsync({ useFactory: () => undefined as never })],
      'must be an object, not undefined',
    ],
    [
      () => [KyrieModule.forRootAsync({ useFactory: () => ({ name: 'mill', retry: 0 }) })],
      'beside its factory',
    ],
    [() => [KyrieModule.forFeature([undefined as never])], 'look for a circular import'],
    // @ts-expect-error A class that is no model is refused by the compiler too.
    [() => [KyrieModule.forFeature([Date])], 'Expected a class that extends Model, not Date'],
  ])('%#', async (imports, message) => {
    await expect(async () => boot({ imports: imports() })).rejects.toThrow(message);
  });

  test('a class that no forFeature names', async () => {
    @Injectable()
    class Catalogue {
      constructor(@InjectResource(Fabric) readonly fabrics: typeof Fabric) {}
    }
    const booting = boot({ imports: [KyrieModule.forRoot()], providers: [Catalogue] });
    await expect(booting).rejects.toThrow('KyrieModule.forFeature([Fabric])');
  });
});
