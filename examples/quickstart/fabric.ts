import { Delete, Get, linkHeader, Model, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged } from 'kyrie';

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() kind?: 'silk' | 'wool';
  @Write() tags: string[] = [];
  @Write({ type: () => Date, dateOnly: true }) wovenOn?: Date;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;

  @Get('/fabrics', { paginate: linkHeader(), params: { _page: 1, _limit: 2 } })
  static all: Paged<Fabric, { kind?: string }>;

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
  @Delete('/fabrics/:id') destroy!: Action;
}
