import { Fabric, startApp } from './support.js';
import { computed, signal } from '@angular/core';
import { provideKyrie, recordSignal } from 'kyrie/angular';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, expectTypeOf, test, vi } from 'vitest';
import { reply, serve } from '../support/server.js';

const silk = { id: 1, name: 'silk' };

test('fires after assign, rollback, a refusal, a save and a reload', async () => {
  const server = await serve(reply(422, { name: ['is taken'] }), {}, { name: 'linen' });
  const record = startApp(provideKyrie({ baseUrl: server.url })).Fabrics.fromWire(silk);
  const fabric = recordSignal(record);
  const view = computed(() => [fabric().name, fabric().isDirty, fabric().isValid]);
  expectTypeOf(fabric()).toEqualTypeOf<Fabric>();

  expect(view()).toEqual(['silk', false, true]);
  record.assign({ name: 'wool' });
  expect(view()).toEqual(['wool', true, true]);
  await record.save();
  expect(view()).toEqual(['wool', true, false]);
  record.rollback();
  expect(view()).toEqual(['silk', false, true]);
  await record.update({ name: 'tweed' });
  expect(view()).toEqual(['tweed', false, true]);
  await record.reload();
  expect(view()).toEqual(['linen', false, true]);
});

test('follows the record that a signal holds, and lets go of the last', () => {
  const [first, second] = [Fabric.fromWire(silk), Fabric.fromWire({ id: 2, name: 'wool' })];
  const selected = signal<Fabric | undefined>(undefined);
  const fabric = recordSignal(selected);
  const read = vi.fn(() => fabric()?.name);
  const name = computed(read);
  expect(name()).toBeUndefined();
  selected.set(first);
  expect(name()).toBe('silk');
  selected.set(second);
  second.assign({ name: 'tweed' });
  expect(name()).toBe('tweed');
  first.assign({ name: 'satin' });
  name();
  expect(read).toHaveBeenCalledTimes(3);
});

test('keeps a record that its function made', () => {
  const draft = recordSignal(() => new Fabric());
  draft().assign({ name: 'silk' });
  expect(draft().name).toBe('silk');
});

test('follows the records of a page, and those embedded in them, round a cycle', () => {
  const coat = Fabric.fromWire({ id: 2, lining: silk });
  coat.lining!.lining = coat;
  const page = recordSignal(() => ({ items: [coat] }));
  const lining = computed(() => page().items[0]!.lining!.name);
  expect(lining()).toBe('silk');
  coat.lining!.assign({ name: 'satin' });
  expect(lining()).toBe('satin');
});

test('refuses what is no record', () => {
  // @ts-expect-error -- the call was not awaited
  expect(() => recordSignal(Promise.resolve(new Fabric()))).toThrow('not an object (Promise)');
});

test('a signal that nobody holds keeps no record alive through one that they share', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const lining = Fabric.fromWire(silk);
  const showCoat = () => {
    const coat = new Fabric({ lining });
    recordSignal(coat)();
    return new WeakRef(coat);
  };
  const coat = showCoat();
  const isCollected = () => {
    collect();
    return coat.deref() === undefined;
  };
  await vi.waitUntil(isCollected, { timeout: 30_000 });
  expect(lining.name).toBe('silk');
});
