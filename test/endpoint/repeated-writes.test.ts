import jsonPatch, { type Operation } from 'fast-json-patch';
import mergePatch from 'json-merge-patch';
import { NetworkError, NotFoundError, ValidationError } from 'kyrie';
import { expect, test } from 'vitest';
import { lamps, lost } from '../support/lamp.js';
import { failure, reply } from '../support/server.js';

test('a write with returns fills errors, and clears them, as an action does', async () => {
  const { lamp } = await lamps(reply(422, { errors: { name: ['is taken'] } }), { id: 1, name: 'c!' });
  expect(await failure(lamp.assign({ name: 'B' }).saveForJson())).toBeInstanceOf(ValidationError);
  expect([lamp.isValid, lamp.errors, lamp.isDirty]).toEqual([false, { name: ['is taken'] }, true]);
  expect(await lamp.assign({ name: 'C' }).saveForJson()).toEqual({ id: 1, name: 'c!' });
  expect([lamp.isValid, lamp.name, lamp.isDirty]).toEqual([true, 'c!', false]);
});

test('a write with returns keeps its idempotency key, and its edits, after a lost answer', async () => {
  const { Lamp, lamp, clientWith, requests } = await lamps(lost, reply(201, { id: 5 }), lost);
  const fresh = new (Lamp.using(clientWith({ idempotencyKey: true })))({ name: 'B' });
  await failure(fresh.createForJson());
  await fresh.createForJson();
  const [first, second] = requests.map(({ headers }) => headers['idempotency-key']);
  expect([first, second]).toEqual([expect.any(String), first]);
  await failure(lamp.assign({ name: 'B' }).saveForJson());
  lamp.name = 'A';
  expect(lamp.isDirty).toBe(true);
});

test.each([404, 410])('a %i after a lost deletion means that it is destroyed', async (status) => {
  const { Lamp, lamp, clientWith } = await lamps(
    lost,
    reply(status),
    lost,
    reply(status),
    lost,
    reply(status),
  );
  const Retrying = Lamp.using(clientWith({ retry: { limit: 1, delay: () => 0 } }));
  const retried = Retrying.fromWire({ id: 1 });
  expect([await retried.destroy(), retried.isPersisted]).toEqual([true, false]);
  await expect(Retrying.remove({ id: 1 })).resolves.toBeUndefined();
  expect(await failure(lamp.destroy())).toBeInstanceOf(NetworkError);
  expect([await lamp.destroy(), lamp.isPersisted]).toEqual([true, false]);
});

test('a 404 to a first deletion is an error', async () => {
  const { lamp } = await lamps(reply(404));
  expect(await failure(lamp.destroy())).toBeInstanceOf(NotFoundError);
});

const edits: Record<string, unknown>[][] = [
  [
    { a: 2, c: 1 },
    { a: 1, b: 5, c: 1 },
  ],
  [{ a: 1 }, { a: 1 }],
  [{ a: 1 }, { a: 1, c: 1 }],
  [{ a: 1, c: 1, d: { e: 1 } }, { a: 3 }, { a: 1, c: 1 }],
  [
    { a: { x: 1 }, c: 1 },
    { a: { y: 1 }, c: 1 },
  ],
];

for (const method of ['merge', 'patch'] as const) {
  for (const isApplied of [true, false]) {
    test.each(edits)(
      `${method}: both sides agree after lost answers, applied: ${String(isApplied)}, %#`,
      async (...values) => {
        let stored: object = { id: 1, meta: { a: 1, c: 1 } };
        const { Lamp, requests } = await lamps((request, response) => {
          const isLast = requests.length === values.length;
          const patch: unknown = JSON.parse(request.text);
          if (isLast || isApplied)
            stored =
              method === 'merge'
                ? mergePatch.apply(stored, patch as object)
                : jsonPatch.applyPatch(stored, patch as Operation[], true).newDocument;
          return isLast ? reply(204) : lost(request, response);
        });
        const lamp = Lamp.fromWire(stored);
        for (const meta of values) {
          lamp.meta = meta;
          await lamp[method]().catch(() => undefined);
        }
        expect([stored, lamp.isDirty]).toEqual([{ id: 1, meta: values.at(-1) }, false]);
      },
    );
  }
}

test('after a lost answer and a rollback, assigning the old value sends it', async () => {
  const { lamp, lines } = await lamps(lost, reply(204));
  await failure(lamp.update({ name: 'B' }));
  await lamp.rollback().update({ name: 'A' });
  expect(lines()[1]).toBe('PATCH /lamps/1 {"name":"A"}');
});
