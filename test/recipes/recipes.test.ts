import { expect, test } from 'vitest';
import { codeOf, runAsShown } from './page.js';
import { django } from './servers/django.js';
import { github } from './servers/github.js';
import { jsonApi } from './servers/json-api.js';
import { rails } from './servers/rails.js';
import { stripe } from './servers/stripe.js';

const recipe = (name: string) => codeOf('recipes.md', name);

test('the GitHub recipe closes and locks an issue from the second page', async () => {
  const { api, issues, seen } = github();
  await runAsShown(recipe('GitHub'), api);
  expect(issues).toMatchObject([{ state: 'open' }, { state: 'open' }, { state: 'closed', locked: true }]);
  expect(seen.notModified).toBe(1);
});

test('the Stripe recipe makes one customer, though each answer is lost once', async () => {
  const { api, customers } = stripe();
  await runAsShown(recipe('Stripe'), api);
  expect(customers).toHaveLength(3);
  expect(customers[0]).toMatchObject({ email: null, preferred_locales: ['de'], metadata: { orderId: '17' } });
});

test('the Rails recipe adds and removes a nested record', async () => {
  const { api, articles } = rails();
  await runAsShown(recipe('Rails'), api);
  expect(articles.slice(3)).toEqual([{ id: 4, title: 'Tweed', remarks: [] }]);
});

test('the Django recipe saves a decimal and a date after a refusal', async () => {
  const { api, books } = django();
  await runAsShown(recipe('Django REST framework'), api);
  expect(books[3]).toEqual({ id: 4, title: 'Silk', price: '9.90', published_on: '1996-02-01' });
});

test('the JSON:API recipe reads included records and writes a relationship', async () => {
  const { api, stories } = jsonApi();
  await runAsShown(recipe('JSON:API'), api);
  expect(stories.slice(3)).toMatchObject([
    { attributes: { headline: 'Loden' }, relationships: { editor: { data: { type: 'people', id: '2' } } } },
  ]);
});
