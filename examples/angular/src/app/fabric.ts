import { Delete, Get, Model, pageNumber, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, Paged } from 'kyrie';

export const fibres = ['cotton', 'linen', 'silk', 'wool'] as const;
export const pageSize = 6;

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Read({ type: () => Date }) readonly updatedAt!: Date;
  @Write() name = '';
  @Write() fibre: (typeof fibres)[number] = 'cotton';
  @Write() pricePerMetre: number | null = null;

  @Get('/fabrics', {
    paginate: pageNumber({ param: '_page', total: { header: 'X-Total-Count' } }),
    params: { _limit: pageSize, _sort: 'name' },
  })
  static all: Paged<Fabric, { q?: string }>;

  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Get('/fabrics/:id') reload!: Action;
  @Delete('/fabrics/:id') destroy!: Action;
}
