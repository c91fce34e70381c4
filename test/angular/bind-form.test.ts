import { startApp } from './support.js';
import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  FormArray,
  FormControl,
  FormGroup,
  FormRecord,
  Validators,
  type AbstractControl,
} from '@angular/forms';
import { mergeWire } from 'kyrie';
import { bindForm } from 'kyrie/angular/forms';
import { expect, test, vi } from 'vitest';
import { held } from '../support/server.js';
import { Address, loadedOrder, refusal, type Order } from './orders.js';

// eslint-disable-next-line @typescript-eslint/unbound-method -- Angular's validators are static
const { required } = Validators;
const lineGroup = (text = '') => new FormGroup({ text: new FormControl(text, required) });

const orderGroup = (lines = [lineGroup()]) =>
  new FormGroup({
    id: new FormControl<number | null>(null),
    title: new FormControl('', { nonNullable: true, validators: required }),
    note: new FormControl(''),
    count: new FormControl<number | null>(null),
    address: new FormGroup({ street: new FormControl('') }),
    lines: new FormArray(lines),
    agreed: new FormControl(false),
  });

/** What an input does when the user types. */
function type(control: AbstractControl, value: unknown) {
  control.markAsDirty();
  control.setValue(value);
}

test('values go both ways, and only edits of writable attributes are saved', async () => {
  const { order, server } = await loadedOrder({ title: 'SUMMER' });
  const group = orderGroup();
  bindForm(group, order);
  expect(group.value).toEqual({
    ...{ id: 1, title: 'Spring', note: '', count: 3, agreed: false },
    address: { street: 'Mill Lane' },
    lines: [{ text: 'silk' }, { text: 'wool' }],
  });
  expect([order.isDirty, group.dirty]).toEqual([false, false]);
  group.patchValue({ id: 5, title: 'Summer', agreed: true });
  await order.save();
  expect(server.lines()).toEqual(['PATCH /orders/1 {"title":"Summer"}']);
  mergeWire(order, { id: 1, count: 8 });
  expect(group.value).toMatchObject({ id: 1, title: 'SUMMER', count: 8, agreed: true });
});

test('another id chooses another record, and leaves the one that was shown alone', async () => {
  const { order, server } = await loadedOrder();
  mergeWire(order, { id: 1, first_line: { id: 5, text: 'linen' } });
  const [linen, [silk, wool]] = [order.firstLine!, order.lines!];
  const line = () => new FormGroup({ id: new FormControl<number | null>(null), text: new FormControl('') });
  const group = new FormGroup({ firstLine: line(), lines: new FormArray([line()]) });
  bindForm(group, order);

  group.patchValue({ firstLine: { id: 9 } });
  expect(order.firstLine).toEqual({ id: 9 });
  group.patchValue({ firstLine: { id: 5 } });
  expect([order.firstLine === linen, order.isDirty]).toEqual([true, false]);
  group.controls.firstLine.reset();
  expect(order.firstLine).toBeNull();
  order.rollback();

  group.patchValue({ firstLine: { id: 9, text: 'lace' }, lines: group.value.lines!.toReversed() });
  expect([order.lines![0] === wool, order.lines![1] === silk]).toEqual([true, true]);
  expect([linen, silk!, wool!].map(({ isDirty }) => isDirty)).toEqual([false, false, false]);
  await order.save();
  expect(server.lines()).toEqual([
    'PATCH /orders/1 {"lines":[{"id":2,"text":"wool"},{"id":1,"text":"silk"}],"first_line":{"id":9,"text":"lace"}}',
  ]);
});

test("a control that is added later shows the record's value", async () => {
  const { order } = await loadedOrder();
  const address = new FormGroup<Record<string, AbstractControl>>({});
  const group = new FormGroup<Record<string, AbstractControl>>({ address });
  bindForm(group, order);
  group.addControl('title', new FormControl('Untitled'));
  group.addControl('lines', new FormArray([lineGroup()]));
  address.addControl('street', new FormControl(''));
  expect(group.value).toEqual({
    title: 'Spring',
    address: { street: 'Mill Lane' },
    lines: [{ text: 'silk' }, { text: 'wool' }],
  });
  expect(order.changes).toEqual({});
});

test('a FormRecord has a control for each key, and keeps those that it started with', async () => {
  const { order } = await loadedOrder();
  mergeWire(order, { id: 1, extra: { street: 'Mill Lane', weight: 2 } });
  const extra = new FormRecord({ floor: new FormControl<unknown>(null) });
  bindForm(new FormGroup({ extra }), order);
  expect(extra.value).toEqual({ floor: null, street: 'Mill Lane', weight: 2 });
  extra.addControl('door', new FormControl<unknown>('B'));
  extra.removeControl('weight');
  expect(order.extra).toEqual({ street: 'Mill Lane', door: 'B' });
  order.rollback();
  expect(extra.value).toEqual({ floor: null, street: 'Mill Lane', weight: 2 });
});

test('emptying a nested field again is no change, unless something else has edited beside it', async () => {
  const { order } = await loadedOrder();
  const postCode = new FormControl('');
  bindForm(new FormGroup({ address: new FormGroup({ postCode }) }), order);
  for (const text of ['N1', '']) type(postCode, text);
  expect(order.changes).toEqual({});
  type(postCode, 'N1');
  order.address!.street = 'Dye Street';
  type(postCode, null);
  expect(order.address).toEqual({ street: 'Dye Street', postCode: null });
});

test("a group that is disabled during a save gets the server's errors on its controls", async () => {
  const { order } = await loadedOrder(refusal({ title: ['is taken'] }));
  const group = orderGroup();
  bindForm(group, order);
  type(group.controls.title, 'Summer');
  group.disable();
  await order.save();
  group.enable();
  expect([group.errors, group.controls.title.errors]).toEqual([null, { server: ['is taken'] }]);
});

test('a control is dirty while it is unsaved', async () => {
  const { order } = await loadedOrder();
  const group = orderGroup();
  const { title, note, count } = group.controls;
  const dirty = () => [title, note, count, group].map((control) => control.dirty);
  bindForm(group, order);
  for (const text of ['x', '']) type(note, text);
  expect([order.note, dirty()]).toEqual([null, [false, false, false, false]]);
  type(title, 'Summer');
  order.assign({ count: 4 });
  expect(dirty()).toEqual([true, false, true, true]);
  await order.save();
  expect(dirty()).toEqual([false, false, false, false]);
});

test('a nested group keeps what it does not show, and rows stay their records', async () => {
  const { order } = await loadedOrder();
  mergeWire(order, { id: 1, address: { street: 'Mill Lane', post_code: 'N1' } });
  const wool = order.lines![1]!;
  const group = orderGroup();
  const { address, lines } = group.controls;
  bindForm(group, order);
  type(address.controls.street, 'Dye Street');
  expect(order.address).toStrictEqual(Object.assign(new Address(), { street: 'Dye Street', postCode: 'N1' }));

  lines.removeAt(0);
  lines.push(lineGroup('linen'));
  type(lines.at(0).controls.text, 'tweed');
  type(lines.at(1).controls.text, 'lawn');
  expect(order.lines![0]).toBe(wool);
  expect([wool.changes, order.lines![1]]).toEqual([{ text: ['wool', 'tweed'] }, { text: 'lawn' }]);
  order.rollback();
  expect(lines.value).toEqual([{ text: 'silk' }, { text: 'wool' }]);
});

test.each([
  ['its first row', [lineGroup()], {}, true],
  ['the rows option', [], { rows: { lines: lineGroup } }, true],
  ['the data', [], {}, false],
])('an array gets the rows that it lacks from %s', async (_, rows, options, isRequired) => {
  const { order } = await loadedOrder();
  const group = orderGroup(rows);
  bindForm(group, order, options);
  const { text } = group.controls.lines.at(1).controls;
  expect(text.value).toBe('wool');
  type(text, '');
  expect([order.lines![1]!.text, text.invalid]).toEqual(['', isRequired]);
});

test("the server's errors are on their controls until those are edited", async () => {
  const errors = { title: ['is taken'], 'lines.1.text': ['is out'], due_on: ['is past'], base: ['Closed'] };
  const { order } = await loadedOrder(refusal(errors));
  const group = orderGroup();
  const { title, lines } = group.controls;
  const all = () => [title, lines.at(1).controls.text, group].map((control) => control.errors);
  bindForm(group, order);
  type(title, 'Summer');
  const onValue = vi.fn();
  group.valueChanges.subscribe(onValue);
  await order.save();
  expect(onValue).not.toHaveBeenCalled();
  title.updateValueAndValidity();
  expect(all()).toEqual([
    { server: ['is taken'] },
    { server: ['is out'] },
    { server: ['dueOn: is past', 'Closed'] },
  ]);
  expect([title.touched, group.invalid]).toEqual([true, true]);
  type(title, '');
  expect(all()).toEqual([{ required: true }, { server: ['is out'] }, null]);
  order.rollback();
  expect([all(), group.valid]).toEqual([[null, null, null], true]);
});

test('an edit during a save stays, and gets no error of the value before it', async () => {
  const slow = held();
  const { order } = await loadedOrder(slow.handler);
  const group = orderGroup();
  bindForm(group, order);
  const saved = order.update({ title: 'Summer' });
  await slow.arrived;
  type(group.controls.title, 'Autumn');
  slow.release(refusal({ title: ['is taken'] }));
  await saved;
  expect([group.value.title, group.valid]).toEqual(['Autumn', true]);
});

test('a save that waited for its turn shows the errors of the edit that it sent', async () => {
  const slow = held();
  const { order } = await loadedOrder(slow.handler, refusal({ title: ['is taken'] }));
  const group = orderGroup();
  bindForm(group, order);
  void order.update({ title: 'Summer' });
  await slow.arrived;
  type(group.controls.title, 'Autumn');
  const second = order.save();
  slow.release({});
  await second;
  expect(group.controls.title.errors).toEqual({ server: ['is taken'] });
});

test('a control that a listener sets reaches the record too', async () => {
  const { order } = await loadedOrder();
  const group = orderGroup();
  bindForm(group, order);
  group.controls.count.valueChanges.subscribe((count) => group.controls.note.setValue(`${count!} bolts`));
  order.assign({ count: 4 });
  expect(order.note).toBe('4 bolts');
  type(group.controls.count, 5);
  expect([order.count, order.note]).toEqual([5, '5 bolts']);
  group.controls.title.valueChanges.subscribe((title) => group.controls.count.setValue(title.length));
  order.assign({ title: 'Midsummer' });
  expect([order.count, order.note]).toEqual([9, '9 bolts']);
});

test('in a component it follows a function, redraws the view, and ends with it', async () => {
  startApp();
  const { order, Orders } = await loadedOrder(refusal({ title: ['is taken'] }));
  const selected = signal<Order | undefined>(order);
  const group = orderGroup();
  @Component({
    template: '{{ group.value.title }} {{ group.controls.title.errors?.server }}',
    changeDetection: ChangeDetectionStrategy.OnPush,
  })
  class Editor {
    readonly group = group;
    readonly stop = bindForm(group, selected);
  }
  const fixture = TestBed.createComponent(Editor);
  const shown = () =>
    fixture.whenStable().then(() => (fixture.nativeElement as HTMLElement).textContent.trim());
  expect(await shown()).toBe('Spring');
  await order.update({ title: 'Summer' });
  expect(await shown()).toBe('Summer is taken');
  selected.set(new Orders({ title: 'Autumn' }));
  expect(await shown()).toBe('Autumn');
  expect([group.value.lines, group.touched, order.title]).toEqual([[], false, 'Summer']);
  fixture.destroy();
  type(group.controls.title, 'Winter');
  expect(selected()!.title).toBe('Autumn');
});

test('a mistake is named', async () => {
  const { order } = await loadedOrder();
  expect(() => bindForm(order as never, order)).toThrow('takes a FormGroup first');
  expect(() => bindForm(orderGroup(), Promise.resolve(order) as never)).toThrow('not an object (Promise)');
  expect(() => bindForm(new FormGroup({ due_on: new FormControl() }), order)).toThrow(
    'of Order (id, title, note,',
  );
});
