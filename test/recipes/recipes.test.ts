import { expect, test } from 'vitest';
import { codeOf, runAsShown } from './page.js';
import { github } from './servers/github.js';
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
