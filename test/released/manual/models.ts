import { createClient, Get, Model, Param, Patch, Read, Resource, Write } from 'kyrie';
import type { Action, Attributes, Many, One, Ref } from 'kyrie';

const api = createClient({ baseUrl: 'https://api.example.com' });

@Resource({ client: api, keys: 'snake_case' })
class Order extends Model<Order> {
  @Param() readonly shop!: string;
  @Read() readonly id!: number;
  @Write({ type: () => Date, dateOnly: true }) deliverOn?: Date;
  @Write({ key: 'address_line_1' }) addressLine1?: string;
  @Write({ secret: true, on: 'create' }) voucher?: string;

  @Get('/shops/:shop/orders/:id') static find: One<Order, { shop: string; id: number }>;
  @Patch('/shops/:shop/orders/:id') save!: Action;
}

class Address {
  @Write() zipCode!: string;
  @Read({ type: () => Date }) readonly checkedAt?: Date;
}

@Resource({ client: api, keys: 'snake_case' })
class Customer extends Model<Customer> {
  @Read() readonly id!: number;
  @Write({ type: () => Address }) address?: Address;
  @Read({ type: (wire) => (typeof wire === 'string' ? undefined : Order) }) readonly lastOrder?:
    Ref<Order> | string;
  @Write({ type: () => [Order] }) drafts: Order[] = [];

  @Get('/shops/:shop/customers/:id/orders', { returns: () => Order }) orders!: Many<Order, { shop: string }>;
}

@Resource()
class GiftOrder extends Order {
  @Write() greeting?: string;

  constructor(attributes?: Attributes<GiftOrder>) {
    super(attributes);
  }
}

const gift = new GiftOrder({ shop: 'bern', greeting: 'Hello' });

const TenantOrder = Order.using(api.extend({ headers: { 'X-Tenant': 'bern' } }));
const order = await TenantOrder.find({ shop: 'bern', id: 1 });
await order.update({ addressLine1: 'Kramgasse 49' }); // with X-Tenant too
