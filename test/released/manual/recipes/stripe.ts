import { Delete, Get, Model, Param, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import { apiKey, bearer, createClient, cursor, linkHeader, nextUrl, pageNumber } from 'kyrie';
import type { Action, One, Paged, ResourceOptions } from 'kyrie';

declare const token: string;

const stripe = createClient({
  baseUrl: 'https://api.stripe.com/v1',
  auth: bearer(token),
  arrayFormat: 'indices',
  idempotencyKey: true,
});

@Resource({ client: stripe, keys: 'snake_case', validationErrors: { statuses: [400] } })
class Customer extends Model<Customer> {
  @Read() readonly id!: string;
  @Read({ decode: (seconds: number) => new Date(seconds * 1000) }) readonly created!: Date;
  @Write() email?: string | null;
  @Write() preferredLocales?: string[];
  @Write() metadata: Record<string, string> = {};

  @Get('/customers', {
    unwrap: 'data',
    paginate: cursor({ param: 'starting_after', from: 'data.-1.id', hasMore: 'has_more' }),
  })
  static all: Paged<Customer, { limit?: number }>;

  @Post('/customers', { format: 'form' }) create!: Action;
  @Post('/customers/:id', { format: 'form', payload: 'changed' }) save!: Action;
  @Delete('/customers/:id') destroy!: Action;
}

const customer = new Customer({ email: 'ann', preferredLocales: ['de'] });
await customer.save();
// POST /v1/customers email=ann&preferred_locales[0]=de
console.log(customer.errors); // { email: [ 'Invalid email address: ann' ] }

await customer.update({ email: 'ann+shop@example.com' });
// POST /v1/customers email=ann+shop@example.com&preferred_locales[0]=de
console.log(customer.created); // 2030-01-15T00:00:00.000Z

customer.metadata.orderId = '17';
await customer.update({ email: null });
// POST /v1/customers/cus_3 email=&metadata[orderId]=17

const customers = await Customer.all({ limit: 2 }).toArray();
// GET /v1/customers?limit=2
// GET /v1/customers?limit=2&starting_after=cus_2
console.log(customers.map(({ id }) => id)); // [ 'cus_3', 'cus_2', 'cus_1' ]
