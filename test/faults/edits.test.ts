import * as fc from 'fast-check';
import { onTestFinished, test, vi } from 'vitest';
import { overEachTransport } from '../client/transports.js';
import { EditingSession, fields } from './editing-session.js';
import { faultNames, isLongRun } from './faults.js';
import { heldApi } from './held-api.js';

type Method = Exclude<keyof EditingSession, 'settle' | 'finish' | 'close'>;

/** One call of a session's method, which a counterexample prints as `["edit","name"]`. */
function step<Name extends Method>(
  weight: number,
  name: Name,
  args: fc.Arbitrary<Parameters<EditingSession[Name]>>,
) {
  return { weight, arbitrary: args.map((values): [Method, ...unknown[]] => [name, ...values]) };
}

// Faults show where steps meet on one field, so most pick the same.
const field = fc.oneof(fc.constant(fields[0]), fc.constantFrom(...fields));
const steps = fc.array(
  fc.oneof(
    step(5, 'edit', fc.tuple(field)),
    step(1, 'edit', fc.constant(['name', false])),
    step(3, 'setBack', fc.tuple(field)),
    step(1, 'rollback', fc.tuple()),
    step(1, 'editElsewhere', fc.tuple()),
    step(1, 'push', fc.tuple()),
    step(1, 'draft', fc.tuple()),
    step(1, 'failHook', fc.tuple()),
    step(5, 'call', fc.constant(['save'])),
    step(2, 'call', fc.constant(['reload'])),
    step(1, 'abort', fc.tuple(fc.nat(2), fc.boolean())),
    step(5, 'answer', fc.tuple(fc.boolean())),
    step(6, 'fail', fc.tuple(fc.constantFrom(...faultNames), fc.boolean())),
  ),
  { maxLength: 60, size: 'max' },
);

const timeout = 987_654_321;

/** Returns a function that makes the client's timeouts run out. No clock does, so a slow machine changes nothing. */
function controlTimeouts(): () => void {
  const { setTimeout, clearTimeout } = globalThis;
  const due = new Map<unknown, () => void>();
  vi.stubGlobal('setTimeout', (callback: () => void, delay: number, ...args: []) => {
    const timer = setTimeout(callback, delay, ...args);
    if (delay === timeout) due.set(timer, callback);
    return timer;
  });
  const clear = (timer: NodeJS.Timeout) => {
    due.delete(timer);
    clearTimeout(timer);
  };
  vi.stubGlobal('clearTimeout', clear);
  onTestFinished(() => void vi.unstubAllGlobals());
  return () => {
    for (const [timer, callback] of [...due]) {
      clear(timer as NodeJS.Timeout);
      callback();
    }
  };
}

overEachTransport('edits under faults', (connect) => {
  test(
    'no edit is lost, nothing is created twice, every call settles, and both sides agree in the end',
    { timeout: isLongRun ? 3_600_000 : 120_000 },
    async () => {
      const api = await heldApi();
      const client = connect(api.url, { timeout });
      const runOutTimeouts = controlTimeouts();
      const property = fc.property(steps, fc.boolean(), fc.nat(1), async (script, hasKeys, retry) => {
        const session = new EditingSession(api, client.extend({ retry }), hasKeys, runOutTimeouts);
        try {
          for (const [name, ...args] of script) {
            await Reflect.apply(session[name].bind(session), undefined, args);
            await session.settle();
          }
          await session.finish();
        } finally {
          await session.close();
        }
      });
      // A call that never settles ends its run at `timeout`.
      await fc.assert(property, { seed: 7, numRuns: isLongRun ? 3000 : 60, plugins: [fc.timeout(30_000)] });
    },
  );
});
