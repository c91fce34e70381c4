import { Delete, Get, Model, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, One, ResourceOptions } from 'kyrie';
import { api } from './fabric.js';
import type { Handler, serve } from './server.js';

/** A class whose attributes are named as the fields of jobs, receipts and envelopes often are. */
export function lampClass(options: ResourceOptions = {}) {
  @Resource(options)
  class Lamp extends Model<Lamp> {
    @Read() readonly id!: number | string;
    @Write() name?: string;
    @Write() state?: string;
    @Write() status?: string;
    @Write() meta?: Record<string, unknown>;

    @Get('/lamps/:id') static find: One<Lamp, { id: number; fields?: string }>;
    @Post('/lamps') static insert: One<Lamp, { name: string }>;
    @Post('/lamps/flash', { returns: 'void' }) static flash: One<void>;
    @Post('/lamps/flash', { returns: 'json' }) static flashRaw: One<unknown>;
    @Delete('/lamps/:id') static remove: One<void, { id: number }>;

    @Post('/lamps') create!: Action;
    @Patch('/lamps/:id') save!: Action;
    @Post('/lamps/:id') post!: Action;
    @Put('/lamps/:id') replace!: Action;
    @Patch('/lamps/:id', { format: 'merge-patch' }) merge!: Action;
    @Patch('/lamps/:id', { format: 'json-patch' }) patch!: Action;
    @Patch('/lamps/:id', { answer: 'ignore' }) saveQuietly!: Action;
    @Patch('/lamps/:id', { answer: 'reload' }) saveAndReload!: Action;
    @Patch('/lamps/:id', { payload: 'changed', returns: 'json' }) saveForJson!: One<unknown>;
    @Post('/lamps', { payload: 'all', returns: 'json' }) createForJson!: One<unknown>;
    @Get('/lamps/:id') reload!: Action<{ fields?: string }>;
    @Delete('/lamps/:id') destroy!: Action;
  }
  return Lamp;
}

const Plain = lampClass();

/** A server with these answers, a loaded lamp and a new one. */
export async function lamps(...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  const Lamp = Plain.using(server.client);
  return {
    ...server,
    Lamp,
    lamp: Lamp.fromWire({ id: 1, name: 'A', state: 'on' }),
    fresh: new Lamp({ name: 'B' }),
  };
}

/** The server reads the request, and its answer never arrives. */
export const lost: Handler = (_, response) => void response.destroy();
