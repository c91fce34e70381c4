import { Module, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory, type AbstractHttpAdapter } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { onTestFinished } from 'vitest';

export const adapters: [string, new () => AbstractHttpAdapter][] = [
  ['Express', ExpressAdapter],
  ['Fastify', FastifyAdapter],
];

interface Setup {
  Adapter?: new () => AbstractHttpAdapter;
  configure?: (app: INestApplication) => unknown;
}

/** A Nest application that listens on loopback until the test ends. `logged` holds its errors. */
export async function listeningApp(
  metadata: ModuleMetadata,
  { Adapter = ExpressAdapter, configure }: Setup = {},
) {
  @Module(metadata)
  class AppModule {}
  const logged: string[] = [];
  const ignore = () => undefined;
  const logger = { log: ignore, warn: ignore, error: (entry: unknown) => logged.push(String(entry)) };
  const app = await NestFactory.create(AppModule, new Adapter(), {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
  });
  onTestFinished(() => app.close());
  configure?.(app);
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();

  async function call(path: string, body?: unknown) {
    const post = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const response = await fetch(url + path, body === undefined ? {} : post);
    return { status: response.status, headers: response.headers, body: (await response.json()) as unknown };
  }

  return { app, url, logged, call };
}
