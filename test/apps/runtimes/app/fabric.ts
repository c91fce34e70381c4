import { Delete, Get, linkHeader, Model, Patch, Post, Read, Resource, Write } from 'kyrie';
import type { Action, One, Paged, Streamed } from 'kyrie';
import { ndjson, sse } from 'kyrie/streams';

@Resource({ keys: 'snake_case' })
export class Fabric extends Model<Fabric> {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() tags: string[] = [];
  @Write() swatch?: Blob;
  @Read({ type: () => Date }) readonly wovenAt?: Date;

  @Get('/fabrics/:id') static find: One<Fabric, { id: number }>;
  @Get('/fabrics', { paginate: linkHeader() }) static all: Paged<Fabric>;
  @Post('/events', { stream: sse({ until: '[DONE]' }) }) static events: Streamed<Fabric>;
  @Get('/lines/:ending', { stream: ndjson() }) static lines: Streamed<Fabric, { ending: string }>;
  @Post('/fabrics') create!: Action;
  @Patch('/fabrics/:id') save!: Action;
  @Delete('/fabrics/:id') destroy!: Action;
}
