import { reply, type Handler, type Received } from '../server.js';
import { token } from '../run.js';
import { routes } from './routes.js';

type Order = Record<string, unknown> & { id: string };

/** The guide's API, holding two orders like `sample`. It lists one to a page. */
export function shop(sample: Order) {
  const orders = [{ ...sample }, { ...sample, id: 'ord_2' }];
  const orderAt = (id: string) => orders.find((order) => order.id === id)!;
  const fieldsIn = ({ text }: Received) => JSON.parse(text) as Record<string, unknown>;
  const route = routes({
    'GET /v2/orders'({ query }) {
      const rest = orders.slice(orders.findIndex(({ id }) => id === query.get('after')) + 1);
      const [first, next] = rest.filter((order: Order) => order.status === query.get('status'));
      return { data: first ? [first] : [], meta: { next_cursor: next ? first?.id : null } };
    },
    'POST /v2/orders'(request) {
      const fields = fieldsIn(request);
      if (!String(fields.customer_email).includes('@'))
        return reply(422, { errors: { customer_email: ['is not an address'] } });
      orders.push({ ...sample, ...fields, id: `ord_${orders.length + 1}` });
      return reply(201, { data: orders.at(-1) });
    },
    'GET /v2/orders/*': (_, id) => ({ data: orderAt(id) }),
    'PATCH /v2/orders/*': (request, id) => ({ data: Object.assign(orderAt(id), fieldsIn(request)) }),
    'POST /v2/orders/*/cancel': (_, id) => ({ data: Object.assign(orderAt(id), { status: 'cancelled' }) }),
    'GET /v2/orders/*/invoice': () => reply(200, '%PDF-1.7', { 'content-type': 'application/pdf' }),
  });
  const api: Handler = (request, response) =>
    request.headers['x-api-key'] === token ? route(request, response) : reply(401);
  return api;
}
