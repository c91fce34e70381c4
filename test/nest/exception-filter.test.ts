import { Controller, Get as Route, Header, Res, UseFilters, type NestModule } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { bearer, createClient, Get, Model, Post, Read, Resource, Write } from 'kyrie';
import type { Action, ClientOptions, KyrieError, One } from 'kyrie';
import { KyrieExceptionFilter, type KyrieExceptionFilterOptions } from 'kyrie/nest';
import type { ServerResponse } from 'node:http';
import { firstValueFrom, type Observable } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { failure, held, reply, serve, type Handler } from '../support/server.js';
import { adapters, listeningApp } from './support.js';

@Resource({
  keys: 'snake_case',
  validationErrors: { statuses: [400] },
  validate: (fabric: Fabric) =>
    fabric.name === '' ? { name: ['is empty'], base: ['Try again'] } : undefined,
})
class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() pricePerMetre?: number;
  @Get('/fabrics/:id') static find: One<Fabric, { id: number | string }>;
  @Post('/fabrics') create!: Action;
}

describe.each(adapters)('on %s', (_, Adapter) => {
  async function shopOver(
    answer: Handler | object,
    filter?: KyrieExceptionFilterOptions,
    client?: ClientOptions,
  ) {
    const upstream = await serve(answer);
    const options = { baseUrl: upstream.url, auth: bearer('mill-token'), retry: 0, throwOnInvalid: true };
    const Fabrics = Fabric.using(createClient({ ...options, ...client }));

    @Controller()
    class Shop {
      @Route('find') find() {
        return Fabrics.find({ id: 1 });
      }
      @Route('csv') @Header('content-type', 'text/csv') csv() {
        return this.find();
      }
      @Route('create') create() {
        return new Fabrics({ name: 'silk' }).create();
      }
      @Route('create-empty') createEmpty() {
        return new Fabrics({ name: '' }).create();
      }
      @Route('mistake') mistake() {
        return Fabrics.find({ id: '' });
      }
      @Route('late') async late(@Res() response: ServerResponse & { raw?: ServerResponse }) {
        (response.raw ?? response).write('[1,');
        await this.find();
      }
    }

    const configure = (app: { useGlobalFilters(filter: KyrieExceptionFilter): unknown }) =>
      app.useGlobalFilters(new KyrieExceptionFilter(filter));
    return { upstream, ...(await listeningApp({ controllers: [Shop] }, { Adapter, configure })) };
  }

  const gatewayError = { statusCode: 502, message: 'Bad Gateway' };

  test.each([
    [404, 'Not Found'],
    [409, 'Conflict'],
    [422, 'Unprocessable Entity'],
    [429, 'Too Many Requests'],
  ])('a %i reaches the caller without the body, and is not logged', async (status, message) => {
    const { call, logged } = await shopOver(
      reply(status, { message: 'row 7 of mill_db', trace: 'at db.js' }),
    );
    const answer = await call('/find');
    expect([answer.status, answer.body]).toEqual([status, { statusCode: status, message }]);
    expect(logged).toEqual([]);
  });

  test.each([401, 403, 412, 500, 504])('a %i is a logged 502', async (status) => {
    const { call, logged, upstream } = await shopOver(reply(status, { message: 'bad mill-token' }));
    const answer = await call('/find');
    expect([answer.status, answer.body]).toEqual([502, gatewayError]);
    expect(logged).toEqual([
      expect.stringContaining(`Fabric.find: GET ${upstream.url}/fabrics/1 → ${status}`),
    ]);
    expect(logged.join()).not.toContain('mill-token');
  });

  test.each<[string, Handler | object]>([
    ['a cut connection', (_, response) => void response.destroy()],
    ['a body that is no record', reply(200, '<html>')],
  ])('%s is a 502', async (_, answer) => {
    expect((await (await shopOver(answer)).call('/find')).body).toEqual(gatewayError);
  });

  test('a timeout is a logged 504', async () => {
    const { call, logged } = await shopOver(held().handler, {}, { timeout: 20 });
    expect((await call('/find')).body).toEqual({ statusCode: 504, message: 'Gateway Timeout' });
    expect(logged).toHaveLength(1);
  });

  test.each([422, 400])('a refusal with status %i is a 422 with its errors by attribute', async (status) => {
    const errors = { price_per_metre: ['is too low'], base: ['The mill is closed'] };
    const { call } = await shopOver(reply(status, { errors, trace: 'at db.js' }));
    expect((await call('/create')).body).toEqual({
      statusCode: 422,
      message: 'Unprocessable Entity',
      errors: { pricePerMetre: ['is too low'], base: ['The mill is closed'] },
    });
  });

  test.each([
    [{ errors: { price_per_metre: ['is fixed'], row: ['7 of mill_db'] } }, { pricePerMetre: ['is fixed'] }],
    [{ errors: [{ source: { pointer: '/name' }, detail: 'is taken' }] }, { name: ['is taken'] }],
    [{ id: 7, name: 'the stored name' }, undefined],
    [{ message: 'name violates fabrics_name_key' }, undefined],
  ])('a 409 with %j passes on only the field errors that it lists', async (body, errors) => {
    const { call } = await shopOver(reply(409, body));
    expect((await call('/create')).body).toEqual({ statusCode: 409, message: 'Conflict', errors });
  });

  test("the class's own validation is a 422", async () => {
    const { call } = await shopOver({});
    expect(await call('/create-empty')).toMatchObject({
      status: 422,
      body: { errors: { name: ['is empty'], base: ['Try again'] } },
    });
  });

  test("a message loses the upstream's URL", async () => {
    const { call } = await shopOver(({ headers }) =>
      reply(422, { errors: { name: [`is taken by http://${headers.host!}/fabrics/3`] } }),
    );
    expect((await call('/create')).body).toMatchObject({ errors: { name: ['is taken by [upstream]'] } });
  });

  test('a 429 keeps its Retry-After, and is JSON on a route of another type', async () => {
    const { call } = await shopOver(reply(429, {}, { 'retry-after': '7', 'x-mill': 'private' }));
    const { headers } = await call('/csv');
    expect(['retry-after', 'content-type', 'x-mill'].map((name) => headers.get(name))).toEqual([
      '7',
      'application/json; charset=utf-8',
      null,
    ]);
  });

  test('pass replaces the default statuses', async () => {
    expect((await (await shopOver(reply(403), { pass: [403] })).call('/find')).status).toBe(403);
    expect((await (await shopOver(reply(404), { pass: [403] })).call('/find')).status).toBe(502);
  });

  test("the application's own mistake stays a 500", async () => {
    expect((await (await shopOver({})).call('/mistake')).status).toBe(500);
  });

  test('a response that has begun is cut off', async () => {
    const { url } = await shopOver(reply(500));
    await expect(fetch(`${url}/late`).then((response) => response.text())).rejects.toThrow();
  });

  test('works as a class on a controller, and as a provider for a middleware', async () => {
    const api = createClient({ baseUrl: (await serve(reply(404))).url });
    @Controller()
    @UseFilters(KyrieExceptionFilter)
    class Shop {
      @Route() find() {
        return api.get('/');
      }
    }
    expect((await (await listeningApp({ controllers: [Shop] }, { Adapter })).call('/')).status).toBe(404);

    class Guarded implements NestModule {
      configure(consumer: Parameters<NestModule['configure']>[0]) {
        consumer.apply(() => api.get('/')).forRoutes(Shop);
      }
    }
    const providers = [{ provide: APP_FILTER, useClass: KyrieExceptionFilter }];
    const metadata = { imports: [{ module: Guarded }], controllers: [Shop], providers };
    expect((await (await listeningApp(metadata, { Adapter })).call('/')).body).toMatchObject({
      statusCode: 404,
    });
  });
});

test('other transports get the same answer in their own way', async () => {
  const error = await failure<KyrieError>(createClient({ baseUrl: (await serve(reply(404))).url }).get('/'));
  const emit = vi.fn();
  const caught = (type: string) => {
    const host = new ExecutionContextHost([{ emit }]);
    host.setType(type);
    return new KyrieExceptionFilter().catch(error, host);
  };
  const body = { statusCode: 404, message: 'Not Found' };
  expect(await failure(firstValueFrom(caught('rpc') as Observable<never>))).toEqual(body);
  caught('ws');
  expect(emit.mock.calls).toEqual([['exception', body]]);
  expect(() => caught('graphql')).toThrow(expect.objectContaining({ status: 404, response: body }));
});

test.each([[[200]], [['404']], [404]])('pass: %j is refused', (pass) => {
  expect(() => new KyrieExceptionFilter({ pass: pass as never })).toThrow(
    'a list of statuses from 400 to 599',
  );
});
