import { Crud, Get, linkHeader, Read, Resource, Write } from 'kyrie';
import type { Paged } from 'kyrie';

// Crud gives the class find, all, create, save, reload and destroy.
@Resource({ keys: 'snake_case' })
export class Fabric extends Crud<Fabric>('/fabrics') {
  @Read() readonly id!: number;
  @Write() name!: string;
  @Write() kind?: 'silk' | 'wool';
  @Write() tags: string[] = [];
  @Write({ type: () => Date, dateOnly: true }) wovenOn?: Date;

  // Any other endpoint is declared.
  @Get('/fabrics', { paginate: linkHeader(), params: { _page: 1, _limit: 2 } })
  static ofKind: Paged<Fabric, { kind: string }>;
}
