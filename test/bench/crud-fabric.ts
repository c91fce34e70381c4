import { Crud, Get, Read, Resource, Write } from 'kyrie';
import type { Many } from 'kyrie';

export { createClient } from 'kyrie';

@Resource({ keys: 'snake_case' })
export class Fabric extends Crud<Fabric>('/fabrics') {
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

  @Get('/fabrics') static list: Many<Fabric>;
}
