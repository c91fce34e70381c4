import { Delete, Get, linkHeader, Model, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One, Paged } from 'kyrie';

export { createClient } from 'kyrie';

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() kind!: string;
  @Write() price!: number;
  @Write() stock!: number;
  @Write() active!: boolean;
  @Write() note!: string | null;
  @Write() supplierId!: number;
  @Read({ type: () => Date }) readonly createdAt!: Date;
  @Read({ type: () => Date }) readonly updatedAt!: Date;
  @Write() tags!: string[];
  @Write() address!: { city: string; zip: string };

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric, { total: number }>;
  @Get('/fabrics') static list: Many<Fabric>;
  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
  @Delete('/fabrics/:id') destroy!: Action;
}
