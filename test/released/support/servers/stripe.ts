import { reply, type Handler, type Received } from '../server.js';
import { token } from '../run.js';
import { routes } from './routes.js';

const refuse = (status: number, message: string, param?: string) =>
  reply(status, { error: { type: 'invalid_request_error', message, param } });

const blank = (number: number) => ({
  id: `cus_${number}`,
  object: 'customer',
  created: Date.UTC(2030, 0, 15) / 1000,
  email: null as string | null,
  preferred_locales: [] as string[],
  metadata: {} as Record<string, string>,
});

/** Applies a form, whose empty values unset. Returns a refusal, if there is one. */
function apply(customer: ReturnType<typeof blank>, { text, headers }: Received) {
  if (!headers['content-type']?.startsWith('application/x-www-form-urlencoded'))
    return refuse(400, 'Invalid request (check that your POST content type is a form)');
  for (const [key, value] of new URLSearchParams(text)) {
    const [name, inner] = key.split(/[[\]]/);
    if (key === 'email' && !/^(\S+@\S+)?$/.test(value))
      return refuse(400, `Invalid email address: ${value}`, key);
    if (key === 'email') customer.email = value || null;
    else if (name === 'preferred_locales' && inner) customer.preferred_locales[Number(inner)] = value;
    else if (name === 'metadata' && inner) customer.metadata[inner] = value;
    else if (key === 'metadata' && !value) customer.metadata = {};
    else return refuse(400, `Received unknown parameter: ${key}`, key);
  }
  return undefined;
}

/** Loses its first answer to each POST, so that only an idempotency key keeps a customer from being doubled. */
export function stripe() {
  // The newest comes first.
  const customers = [blank(2), blank(1)];
  const answers = new Map<unknown, unknown>();
  const route = routes({
    'GET /v1/customers'({ query }) {
      const rest = customers.slice(customers.findIndex(({ id }) => id === query.get('starting_after')) + 1);
      const data = rest.slice(0, Number(query.get('limit') ?? 10));
      return { object: 'list', url: '/v1/customers', has_more: data.length < rest.length, data };
    },
    'POST /v1/customers'(request) {
      const customer = blank(customers.length + 1);
      const refusal = apply(customer, request);
      if (!refusal) customers.unshift(customer);
      return refusal ?? customer;
    },
    'POST /v1/customers/*'(request, id) {
      const customer = customers.find((each) => each.id === id)!;
      return apply(customer, request) ?? customer;
    },
  });
  const api: Handler = (request, response) => {
    const { authorization, 'idempotency-key': key = Symbol() } = request.headers;
    if (authorization !== `Bearer ${token}`) return refuse(401, 'Invalid API Key provided');
    if (answers.has(key)) return answers.get(key);
    const answer = route(request, response);
    if (request.method !== 'POST') return answer;
    answers.set(key, answer);
    return void response.destroy();
  };
  return { api, customers };
}
