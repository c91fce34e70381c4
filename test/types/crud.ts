import {
  copyOf,
  Crud,
  dictionaryOf,
  Get,
  linkHeader,
  mergeWire,
  Param,
  Patch,
  Post,
  Read,
  Resource,
  statusOf,
  watch,
  Write,
} from 'kyrie';
import type { Action, Client, Collection, Many, One, Paged } from 'kyrie';
import { createStore } from 'kyrie/store';
import { expectTypeOf } from 'vitest';

declare const client: Client;

@Resource({ hooks: { beforeSave: (fabric: Fabric) => fabric.name.trim() } })
export class Fabric extends Crud<Fabric>('/fabrics') {
  @Read() readonly id!: number;
  @Write({ key: ['metadata', 'name'] }) name!: string;
  @Write({ type: () => dictionaryOf([Date]) }) days?: Record<string, Date[]>;
  @Post('/fabrics/:id/dye', { answer: 'reload' }) dye!: Action;
}

@Resource()
export class Order extends Crud<Order, { shop: string }>('/shops/:shop/orders') {
  @Param() readonly shop!: string;
  @Read() readonly id!: number;
  @Write() name?: string;

  declare static all: Paged<Order, { shop: string; state?: 'open' | 'paid' }>;
  @Get('/shops/:shop/orders/:id') static override find: One<
    Order,
    { shop: string; id: number; expand?: boolean }
  >;
}

@Resource()
export class Silk extends Fabric {
  @Write() weight?: number;

  @Get('/silks', { paginate: linkHeader() }) static override all: Paged<Silk, { weight?: number }>;
  @Patch('/silks/:id') override save!: Action;

  @Get('/a', { expect: 'one' }) static one: One<Silk>;
  @Get('/a', { expect: 'many' }) static many: Many<Silk>;
  // @ts-expect-error -- one for a list
  @Get('/a', { expect: 'one' }) static notOne: Many<Silk>;
  // @ts-expect-error -- many for a record
  @Get('/a', { expect: 'many' }) static notMany: One<Silk>;
}

const fabric = await Fabric.using(client).find({ id: 'a' });
expectTypeOf(fabric).toEqualTypeOf<Fabric>();
expectTypeOf(Fabric.all()).toEqualTypeOf<Collection<Fabric>>();
expectTypeOf(Fabric.fromWire({})).toEqualTypeOf<Fabric>();
expectTypeOf(Silk.fromWire({})).toEqualTypeOf<Silk>();
expectTypeOf(await new Fabric({ name: 'a' }).save()).toEqualTypeOf<boolean>();
expectTypeOf(fabric.changes.name).toEqualTypeOf<readonly [string | undefined, string] | undefined>();
expectTypeOf(copyOf(fabric, { asNew: true })).toEqualTypeOf<Fabric>();
expectTypeOf(mergeWire(fabric, {})).toEqualTypeOf<Fabric>();
expectTypeOf(statusOf(fabric).isSaving).toEqualTypeOf<boolean>();
expectTypeOf(createStore(client).peek(Fabric, { id: 1 })).toEqualTypeOf<Fabric | undefined>();
watch(fabric, (record) => expectTypeOf(record).toEqualTypeOf<Fabric>());
Order.all({ shop: 'bern', state: 'open' });
await Order.find({ shop: 'bern', id: 1, expand: true });

@Resource()
class Item extends Crud<Item, { shop: string }>('/shops/:shop/items') {
  @Read() readonly id!: number;
}

// @ts-expect-error -- a missing parent
await Item.find({ id: 1 });
// @ts-expect-error -- a missing parent
Item.all();
// @ts-expect-error -- an unknown parameter
await Fabric.find({ id: 1, expand: true });
// @ts-expect-error -- a missing id
await Fabric.find({});
// @ts-expect-error -- an id that the redeclared find doesn't take
await Order.find({ shop: 'bern', id: 'a' });
// @ts-expect-error -- a filter with another value
Order.all({ shop: 'bern', state: 'lost' });
// @ts-expect-error -- an unknown filter
Silk.all({ colour: 'red' });
// @ts-expect-error -- a read-only attribute
fabric.assign({ id: 2 });
// @ts-expect-error -- an endpoint is no attribute
new Fabric({ save: fabric.save });
// @ts-expect-error -- another verb
Crud('/a', { update: 'POST' });
// @ts-expect-error -- no record
copyOf({ id: 1 });

@Resource({ id: 'slug' })
export class Page extends Crud<Page>('/pages') {
  @Read() readonly slug!: string;
  @Get('/pages/:slug') static override find: One<Page, { slug: string }>;
}
