import { createClient, Crud, Model, Read, Resource, Write } from 'kyrie';
import { reply, serve } from '../support/server.js';

export class Address {
  @Write() street!: string;
  @Write() postCode?: string;
}

@Resource()
export class Line extends Model<Line> {
  @Read() readonly id!: number;
  @Write() text!: string;
  @Write({ type: () => Order }) order?: unknown;
}

@Resource({ keys: 'snake_case' })
export class Order extends Crud<Order>('/orders') {
  @Read() readonly id!: number;
  @Write() title!: string;
  @Write() note?: string | null;
  @Write() count?: number;
  @Write() extra?: { street: string; weight: number };
  @Write({ type: () => Date }) dueOn?: Date;
  @Write({ type: () => Address }) address?: Address;
  @Write({ type: () => [Line] }) lines?: Line[];
  @Write({ type: () => Line }) firstLine?: Line;
  @Write({ type: () => [Address] }) stops?: Address[];
}

export const refusal = (errors: object) => reply(422, { errors });

/** A loaded order, on a server that gives these answers. */
export async function loadedOrder(...answers: Parameters<typeof serve>) {
  const server = await serve(...answers, {});
  const Orders = Order.using(createClient({ baseUrl: server.url }));
  const lines = [
    { id: 1, text: 'silk' },
    { id: 2, text: 'wool' },
  ];
  const order = Orders.fromWire({
    id: 1,
    title: 'Spring',
    note: null,
    count: 3,
    address: { street: 'Mill Lane' },
    lines,
  });
  return { server, order, Orders };
}
