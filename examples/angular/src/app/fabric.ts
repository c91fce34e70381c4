import { Crud, pageNumber, Read, Resource, Write } from 'kyrie';

export const fibres = ['cotton', 'linen', 'silk', 'wool'] as const;

/** The API's filters for a list. */
export interface FabricFilters {
  q?: string;
  fibre?: string;
  _sort?: string;
}

// `name` keeps the class's name in error messages once the build has minified it.
// With `etag`, the server refuses a save if someone else has changed the fabric since it was loaded.
@Resource({ name: 'Fabric', keys: 'snake_case', etag: true })
export class Fabric extends Crud<Fabric, FabricFilters>('/fabrics', {
  paginate: pageNumber({ param: '_page', total: { header: 'X-Total-Count' }, size: 10 }),
}) {
  @Read() readonly id!: number;
  @Read({ type: () => Date }) readonly updatedAt!: Date;
  @Write() name!: string;
  @Write() fibre: (typeof fibres)[number] = 'cotton';
  @Write() pricePerMetre!: number;
  @Write() inStock = true;
}
