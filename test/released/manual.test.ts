import { expect, test } from 'vitest';
import { codeOf, runAsShown } from './support/run.js';
import { django } from './support/servers/django.js';
import { github } from './support/servers/github.js';
import { jsonApi } from './support/servers/json-api.js';
import { rails } from './support/servers/rails.js';
import { routes } from './support/servers/routes.js';
import { shop } from './support/servers/shop.js';
import { reply } from './support/server.js';
import { stripe } from './support/servers/stripe.js';

const recipe = (name: string) => codeOf(`recipes/${name}`);

test('the GitHub recipe closes and locks an issue from the second page', async () => {
  const { api, issues, seen } = github();
  await runAsShown(recipe('github'), api);
  expect(issues).toMatchObject([{ state: 'open' }, { state: 'open' }, { state: 'closed', locked: true }]);
  expect(seen.notModified).toBe(1);
});

test('the Stripe recipe makes one customer, though each answer is lost once', async () => {
  const { api, customers } = stripe();
  await runAsShown(recipe('stripe'), api);
  expect(customers).toHaveLength(3);
  expect(customers[0]).toMatchObject({ email: null, preferred_locales: ['de'], metadata: { orderId: '17' } });
});

test('the Rails recipe adds and removes a nested record', async () => {
  const { api, articles } = rails();
  await runAsShown(recipe('rails'), api);
  expect(articles.slice(3)).toEqual([{ id: 4, title: 'Tweed', remarks: [] }]);
});

test('the Django recipe saves a decimal and a date after a refusal', async () => {
  const { api, books } = django();
  await runAsShown(recipe('django'), api);
  expect(books[3]).toEqual({ id: 4, title: 'Silk', price: '9.90', published_on: '1996-02-01' });
});

test('the JSON:API recipe reads included records and writes a relationship', async () => {
  const { api, stories } = jsonApi();
  await runAsShown(recipe('json-api'), api);
  expect(stories.slice(3)).toMatchObject([
    { attributes: { headline: 'Loden' }, relationships: { editor: { data: { type: 'people', id: '2' } } } },
  ]);
});

test('the guide runs on the API that it describes', async () => {
  const order = {
    id: 'ord_1',
    status: 'open',
    placed_at: '2030-01-15T09:30:00Z',
    customer_email: 'ann@example.com',
    currency: 'CHF',
    lines: [{ sku: 'tweed', length_cm: 250 }],
    note: null,
    warehouse_code: 'BRN',
  };
  await runAsShown(codeOf('guide'), shop(order));
});

test('the class for Ruby users runs as shown, on the routes that ActiveResource expects', async () => {
  const api = routes({
    'POST /people.json': () => reply(201, undefined, { location: '/people/1.json' }),
    'GET /people/1.json': () => ({ id: 1, first_name: 'Ann', team: 'dyers' }),
    'PUT /people/1.json': () => reply(422, { errors: { first_name: ["can't be blank"] } }),
  });
  await runAsShown(codeOf('coming-from-ruby'), api);
});
