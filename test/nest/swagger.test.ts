import { Controller, Get as Route, Post as PostRoute } from '@nestjs/common';
import { ApiBody, ApiOkResponse, ApiProperty, ApiPropertyOptional, SwaggerModule } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { Crud, dictionaryOf, Get, Model, Read, Resource, Write, type One } from 'kyrie';
import { schemaOf } from 'kyrie/nest/swagger';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { listeningApp } from './support.js';

/** What `emitDecoratorMetadata` adds, which this file is compiled without. */
const emitted = (type: unknown) => Reflect.metadata('design:type', type);

enum Grade {
  First,
  Second,
}

class WidthDto {
  @ApiProperty({ type: Number, maximum: 500 }) amount!: number;
  @ApiPropertyOptional({ enum: ['cm', 'in'] }) unit?: string;
}

class Vat {
  @Write() label = '';
  @Write({ secret: true }) @emitted(String) code?: string;
}

@Resource({ keys: 'snake_case' })
class Fabric extends Model<Fabric> {
  @Read() @emitted(Number) readonly id!: number;
  @Read({ type: () => BigInt }) readonly serial!: bigint;
  @Write() @ApiProperty({ description: 'As on the label' }) @emitted(String) name!: string;
  @Write({ on: 'create' }) inStock = true;
  @Write({ type: () => Date, dateOnly: true }) @emitted(Object) wovenOn!: Date | null;
  @Write({ type: () => WidthDto }) width?: WidthDto;
  @Write({ type: () => Vat }) @emitted(Array) vats?: Vat[];
  @Write({ secret: true }) @emitted(String) dyeRecipe?: string;
  @Write() extra?: unknown;
  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
}

const width = {
  type: 'object',
  properties: { amount: { type: 'number', maximum: 500 }, unit: { type: 'string', enum: ['cm', 'in'] } },
  required: ['amount'],
};
const name = { type: 'string', description: 'As on the label' };
const secret = { type: 'string', writeOnly: true };

test('a response has the attributes under their own names, and no secret at any depth', () => {
  expect(schemaOf(Fabric)).toEqual({
    title: 'Fabric',
    type: 'object',
    required: ['id', 'name'],
    properties: {
      id: { type: 'number', readOnly: true },
      serial: { type: 'string', pattern: '^-?\\d+$', readOnly: true },
      name,
      inStock: { type: 'boolean' },
      wovenOn: { type: 'string', format: 'date-time', nullable: true },
      width,
      vats: { type: 'array', items: { type: 'object', properties: { label: { type: 'string' } } } },
      extra: {},
    },
  });
});

test('a creation has what can be written, and an update requires nothing', () => {
  const properties = {
    name,
    wovenOn: { type: 'string', format: 'date', nullable: true },
    width,
    vats: {
      type: 'array',
      items: { type: 'object', properties: { label: { type: 'string' }, code: secret } },
    },
    dyeRecipe: secret,
    extra: {},
  };
  expect(schemaOf(Fabric, { for: 'create' })).toEqual({
    title: 'CreateFabric',
    type: 'object',
    properties: { ...properties, inStock: { type: 'boolean' } },
    required: ['name'],
  });
  expect(schemaOf(Fabric, { for: 'update' })).toEqual({ title: 'UpdateFabric', type: 'object', properties });
});

test("@ApiProperty and the plugin's notes say what a declaration can't", () => {
  @Resource()
  class Bolt extends Model<Bolt> {
    @Read() @ApiProperty({ type: 'integer' }) readonly id!: number;
    @Write() @ApiProperty({ enum: () => Grade, enumName: 'Grade' }) grade!: Grade;
    @Write() @ApiProperty({ enum: ['soft'], isArray: true }) tags!: string[];
    @Write() @ApiProperty({ type: () => [WidthDto] }) widths!: WidthDto[];
    @Write() note!: string | null;

    static _OPENAPI_METADATA_FACTORY() {
      return { note: { required: false, type: () => String, nullable: true } };
    }
  }
  expect(schemaOf(Bolt).properties).toEqual({
    id: { type: 'integer', readOnly: true },
    grade: { type: 'number', enum: [0, 1] },
    tags: { type: 'array', items: { type: 'string', enum: ['soft'] } },
    widths: { type: 'array', items: width },
    note: { type: 'string', nullable: true },
  });
});

test('dictionaries, @Type, write-only attributes and an id of several are described', () => {
  @Resource({ name: 'Shelf', id: ['row', 'number'] })
  class Minified extends Crud<Minified>('/shelves') {
    @Read() readonly row = '';
    @Read() readonly number = 0;
    @Write({ type: () => dictionaryOf([Number]) }) sizes?: Record<string, number[]>;
    @Write() @Type(() => WidthDto) @emitted(Array) widths?: WidthDto[];
    @Write({ writeOnly: true }) @emitted(String) comment?: string;
  }
  const properties = {
    sizes: { type: 'object', additionalProperties: { type: 'array', items: { type: 'number' } } },
    widths: { type: 'array', items: width },
  };
  expect(schemaOf(Minified)).toEqual({
    title: 'Shelf',
    type: 'object',
    properties: {
      row: { type: 'string', readOnly: true },
      number: { type: 'number', readOnly: true },
      ...properties,
    },
    required: ['row', 'number'],
  });
  expect(schemaOf(Minified, { for: 'update' }).properties).toEqual({ ...properties, comment: secret });
});

test('a class that holds itself is described there by its id', () => {
  @Resource()
  class Folder extends Model<Folder> {
    @Read({ type: () => String }) readonly id!: string;
    @Write({ type: () => Folder }) parent?: Folder;
  }
  expect(schemaOf(Folder).properties!.parent).toEqual({
    type: 'object',
    properties: { id: { type: 'string', readOnly: true } },
    required: ['id'],
  });
});

test("Nest publishes the schemas, and a record's JSON fits the response's", async () => {
  const wire = { id: 1, serial: 2n ** 60n, name: 'silk', woven_on: '2030-01-15', dye_recipe: 'woad' };
  @Controller('fabrics')
  class Fabrics {
    @Route() @ApiOkResponse({ schema: schemaOf(Fabric) }) show() {
      return Fabric.fromWire({ ...wire, width: { amount: 140 }, vats: [{ label: 'a', code: 'x' }] });
    }
    @PostRoute() @ApiBody({ schema: schemaOf(Fabric, { for: 'create' }) }) create() {
      return {};
    }
  }
  const { app, call } = await listeningApp({ controllers: [Fabrics] });
  const { paths } = SwaggerModule.createDocument(app, {
    openapi: '3.0.0',
    info: { title: 'Shop', version: '1' },
  });
  const content = (schema: object) => ({ content: { 'application/json': { schema } } });
  expect(paths['/fabrics']).toMatchObject({
    get: { responses: { 200: content(schemaOf(Fabric)) } },
    post: { requestBody: content(schemaOf(Fabric, { for: 'create' })) },
  });
  const check = z.fromJSONSchema({ ...schemaOf(Fabric), additionalProperties: false } as never);
  expect(check.safeParse((await call('/fabrics')).body).error).toBeUndefined();
  expect(check.safeParse({ id: 1, name: 'silk', dyeRecipe: 'woad' }).success).toBe(false);
});

test('a mistake is named', () => {
  expect(() => schemaOf(undefined as never)).toThrow('takes a class that extends Model, not undefined');
  expect(() => schemaOf(Fabric, { for: 'patch' as never })).toThrow("must be 'create' or 'update'");
});
