import { createClient, Delete, Get, Model, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, ClientOptions, Many, One } from 'kyrie';
import { serve } from './server.js';

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number | bigint | string;
  @Read({ type: () => Date }) readonly createdAt?: Date;
  @Write() name!: string;
  @Write() note?: string | null;
  @Write() tags: string[] = [];
  @Write() address?: Record<string, unknown>;
  @Write({ key: 'address_line_1' }) addressLine1?: string;
  @Write({ type: () => Date }) due?: Date;

  @Get('/fabrics/:id') static find: One<Fabric, { id: unknown }>;
  @Get('/fabrics') static all: Many<Fabric, Record<string, unknown>>;
  @Post('/fabrics') static insert: One<Fabric, Record<string, unknown>>;

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action<{ notifyOwner?: boolean }>;
  @Put('/fabrics/:id') replace!: Action;
  @Get('/fabrics/:id') reload!: Action;
  @Delete('/fabrics/:id') destroy!: Action;
}

/** A server with these answers, and a client for it that doesn't retry. */
export async function api(...answers: Parameters<typeof serve>) {
  const server = await serve(...answers);
  const clientWith = (options: ClientOptions = {}) =>
    createClient({ baseUrl: server.url, retry: false, ...options });
  const client = clientWith();
  return { ...server, client, clientWith, Fabric: Fabric.using(client) };
}
