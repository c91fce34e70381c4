import { expect, test } from 'vitest';
import { failure, reply, serve } from '../support/server.js';
import { codeOf, read, run, runAsShown } from './page.js';
import { routes } from './servers/routes.js';
import { shop } from './servers/shop.js';

const guide = read('guide.md');
const sample = (JSON.parse(/```json(.*?)```/s.exec(guide)![1]!) as { data: { id: string } }).data;

test('the guide runs as shown, on the API that it describes', async () => {
  await runAsShown(codeOf('guide.md'), shop(sample));
});

test.each([
  ["the data holds none of Order's attributes", ", unwrap: 'data'", ''],
  ['expected a list', 'paginate: cursor(', 'unwrap: false, paginate: cursor('],
  ['PaginationError', "param: 'after'", "param: 'cursor'"],
])('the mistake that the manual names does end in: %s', async (symptom, right, wrong) => {
  const { url } = await serve(shop(sample));
  const [declarations] = codeOf('guide.md').replace(right, wrong).split('const order =');
  const calls = "await Order.find({ id: 'ord_1' }); await Order.all({ status: 'open' }).toArray();";
  expect(String(await failure(run(declarations! + calls, url)))).toContain(symptom);
  expect(read('troubleshooting.md')).toContain(`\`${symptom}\``);
});

test('the class for Ruby users runs as shown, on the routes that ActiveResource expects', async () => {
  const api = routes({
    'POST /people.json': () => reply(201, undefined, { location: '/people/1.json' }),
    'GET /people/1.json': () => ({ id: 1, first_name: 'Ann', team: 'dyers' }),
    'PUT /people/1.json': () => reply(422, { errors: { first_name: ["can't be blank"] } }),
  });
  await runAsShown(codeOf('coming-from-ruby.md'), api);
});
