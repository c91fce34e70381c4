import * as fc from 'fast-check';
import { onTestFinished, test, vi } from 'vitest';
import { isLongRun } from '../faults/faults.js';
import { serve } from '../support/server.js';
import { StoreSession, Table } from './store-session.js';

type Method = Exclude<keyof StoreSession, 'settle' | 'finish'>;

/** One call of a session's method, which a counterexample prints as `["find",1]`. */
const step = (weight: number, name: Method, ...args: fc.Arbitrary<unknown>[]) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(name), ...args),
});

const [id, index] = [fc.constantFrom(1, 1, 2), fc.nat(3)];
const steps = fc.array(
  fc.oneof(
    step(4, 'find', id),
    step(3, 'list'),
    step(4, 'edit', index),
    step(4, 'save', index),
    step(1, 'create'),
    step(1, 'draft', index),
    step(4, 'editElsewhere', id, fc.boolean()),
    step(1, 'abort', index),
    step(1, 'clear'),
    step(10, 'process', fc.boolean()),
    step(8, 'deliver', index),
  ),
  { maxLength: 60, size: 'max' },
);

test(
  'one record is one object, no edit is lost, and nothing older replaces something newer',
  { timeout: isLongRun ? 3_600_000 : 120_000 },
  async () => {
    // A list waits a second for a creation's answer. That never runs out here, however slow the machine is.
    const { setTimeout } = globalThis;
    vi.stubGlobal('setTimeout', (callback: () => void, delay: number, ...args: []) =>
      delay === 1000 ? undefined : setTimeout(callback, delay, ...args),
    );
    onTestFinished(() => void vi.unstubAllGlobals());
    const table = new Table();
    const { url } = await serve((request) => table.answer(request));
    const property = fc.property(steps, async (script) => {
      const session = new StoreSession(url, table);
      for (const [name, ...args] of script) {
        await Reflect.apply(session[name].bind(session), undefined, args);
        await session.settle();
      }
      await session.finish();
    });
    await fc.assert(property, { seed: 7, numRuns: isLongRun ? 5000 : Number(process.env.RUNS ?? 120) });
  },
);
