import { Crud, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One } from 'kyrie';

@Resource()
export class Loom extends Crud<Loom>('/looms') {
  @Read() readonly id!: number;
  @Write() width!: number;

  @Post('/looms/:id/thread', { payload: 'none' }) thread!: Action;
}

@Resource({ name: 'Power loom' })
export class PowerLoom extends Loom {
  @Write() watts?: number;

  declare static find: One<PowerLoom, { id: number }>;
}
