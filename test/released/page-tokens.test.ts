import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { paginators, rows } from './support/walks.js';

/** The `next` of each page that had one, as 0.1.0 wrote it. */
const tokens = JSON.parse(readFileSync(new URL('page-tokens.json', import.meta.url), 'utf8'));

test.each(Object.entries(paginators))('each stored token of %s resumes its walk', async (name, paginator) => {
  expect(tokens[name].length).toBeGreaterThanOrEqual(3);
  for (const [index, from] of tokens[name].entries()) {
    const ids = [];
    for await (const page of rows(paginator).pages({ from })) ids.push(...page.items.map(({ id }) => id));
    expect(ids).toEqual([1, 2, 3, 4, 5, 6, 7].slice(2 * (index + 1)));
  }
});
