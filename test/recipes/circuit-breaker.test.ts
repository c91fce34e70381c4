import { afterEach, expect, test, vi } from 'vitest';
import { reply, serve } from '../support/server.js';
import { codeOf, run } from './page.js';

afterEach(() => void vi.useRealTimers());

/** Runs the recipe and then the script, in which `call` prints how a call ended. */
const withRecipe = (url: string, script: string) =>
  run(
    `${codeOf('circuit-breaker.md')}
    const call = (options) => api.get('/', { retry: { interval: 0 }, ...options }).then(
      ({ status }) => console.log(status),
      (error) => console.log(error.isBrokenCircuitError ? 'open' : error.name),
    );
    ${script}`,
    url,
  );

test('opens after five failed attempts, sends nothing, and closes when the API is back', async () => {
  const api = await serve(...Array<object>(5).fill(reply(503)), {});
  const clock = await serve(() => {
    vi.setSystemTime(Date.now() + 30_000);
    return {};
  });
  const script = `await call(); await call(); await call();
    await fetch('${clock.url}');
    await call(); await call();`;
  expect(await withRecipe(api.url, script)).toEqual(['ServerError', 'open', 'open', '200', '200']);
  expect(api.requests).toHaveLength(7);
});

test('counts dropped connections and timeouts', async () => {
  const dropping = await serve((_, response) => void response.destroy());
  expect(await withRecipe(dropping.url, 'await call(); await call();')).toEqual(['NetworkError', 'open']);
  const silent = await serve(() => undefined);
  const script = 'for (let n = 0; n < 3; n++) await call({ timeout: 20 });';
  const [first, , last] = await withRecipe(silent.url, script);
  expect([first, last]).toEqual(['TimeoutError', 'open']);
});

test('stays closed through 404s', async () => {
  const { url } = await serve(reply(404));
  expect(await withRecipe(url, 'for (let n = 0; n < 7; n++) await call();')).toEqual(
    Array(7).fill('NotFoundError'),
  );
});

test("stays closed through the caller's own aborts", async () => {
  const { url } = await serve(() => undefined);
  const script = `for (let n = 0; n < 7; n++) {
    const caller = new AbortController();
    setTimeout(() => caller.abort(), 10);
    await call({ signal: caller.signal });
  }`;
  expect(await withRecipe(url, script)).toEqual(Array(7).fill('AbortError'));
});
