import { expect, test } from 'vitest';
import { lossyProxy } from '../support/lossy-proxy.js';
import type { TestServer } from '../support/use-server.js';
import type { BookClasses } from './book-classes.js';
import { EditingSession } from './editing-session.js';

const seeds = Array.from({ length: process.env.KYRIE_LONG ? 100 : 4 }, (_, index) => index + 1);

const steps = [
  ...(['edit', 'edit', 'edit', 'setBack', 'setBack', 'editChapters', 'editChapters'] as const),
  ...(['save', 'save', 'save', 'saveAndLose', 'saveAndLose'] as const),
  ...(['rollback', 'reload', 'reloadAfterAnotherClient', 'switchToCopy', 'mergeWebhook'] as const),
];

/** Picks items with a linear congruential generator, so that a seed always gives the same session. */
function pickerFor(seed: number) {
  let state = seed;
  return <Item>(items: readonly Item[]): Item => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)]!;
  };
}

export function randomSessionTests(server: TestServer, classes: BookClasses): void {
  test.each(seeds)('a clean record equals what is stored, with seed %i', async (seed) => {
    const proxy = await lossyProxy(server);
    const Book = classes.bind(server.client({ baseUrl: proxy.baseUrl, retry: false }));
    const book = new Book({ title: 'Silk', topics: ['trade'], chapters: [{ heading: 'Moths' }] });
    await book.save();
    const pick = pickerFor(seed);
    const session = new EditingSession(book, classes, server, proxy.lose, pick);

    const taken: string[] = [];
    try {
      while (taken.length < 150) {
        const step = pick(steps);
        taken.push(step);
        await session[step]();
        session.check();
      }
    } catch (error) {
      if (error instanceof Error)
        error.message += `\nAt step ${taken.length}, after: ${taken.slice(-12).join(', ')}`;
      throw error;
    }
    expect(session.comparisons).toBeGreaterThan(10);
  });
}
