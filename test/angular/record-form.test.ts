import { startApp } from './support.js';
import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormField, required, schema, submit, type FieldTree } from '@angular/forms/signals';
import { mergeWire } from 'kyrie';
import { recordForm, type FormValue } from 'kyrie/angular/forms';
import { beforeEach, describe, expect, expectTypeOf, test } from 'vitest';
import { held } from '../support/server.js';
import { Address, Line, loadedOrder, Order, refusal } from './orders.js';

beforeEach(() => void startApp());

const inApp = <Result>(work: () => Result) => TestBed.runInInjectionContext(work);
const formOf = (order: Order) => inApp(() => recordForm(order));
/** What an input does when the user types. */
const type = <Value>(field: FieldTree<Value>, value: Value) =>
  (field as FieldTree<unknown>)().controlValue.set(value);
const messagesOn = (field: () => { errors(): readonly { message?: string }[] }) =>
  field()
    .errors()
    .map(({ message }) => message);

describe('values', () => {
  test('go both ways at once, and only the edit is saved', async () => {
    const { order, server } = await loadedOrder({ title: 'SUMMER', count: 4 });
    const form = formOf(order);
    type(form.title, 'Summer');
    expect(order.changes).toEqual({ title: ['Spring', 'Summer'] });
    await order.save();
    expect(server.lines()).toEqual(['PATCH /orders/1 {"title":"Summer"}']);
    expect(form().value()).toMatchObject({ title: 'SUMMER', count: 4 });
    order.assign({ count: 9 });
    mergeWire(order, { id: 1, note: 'urgent' });
    expect([form.count().value(), form.note().value()]).toEqual([9, 'urgent']);
  });

  test('every writable attribute has a field, and its blank is not sent', async () => {
    const { Orders, server } = await loadedOrder({ id: 2 });
    const order = new Orders();
    const form = formOf(order);
    expect(form().value()).toEqual({
      ...{ title: '', note: '', count: '', extra: '', dueOn: null, lines: [], firstLine: null, stops: [] },
      address: { street: '', postCode: '' },
    });
    expectTypeOf(form().value()).toExtend<{
      title: string;
      note: string;
      count: number | null;
      dueOn: Date | null;
    }>();
    expectTypeOf(form).not.toHaveProperty('id');
    type(form.address.postCode, 'N1');
    await order.save();
    expect(server.lines()).toEqual(['POST /orders {"address":{"post_code":"N1"}}']);
  });

  test('a field that is filled and emptied again is no change, but clearing a value is', async () => {
    const { order } = await loadedOrder();
    const form = formOf(order);
    for (const text of ['x', '']) type(form.note, text);
    for (const day of [new Date(), null]) type(form.dueOn, day);
    expect([order.note, order.dueOn, order.isDirty, form().dirty()]).toEqual([null, undefined, false, false]);
    type(form.count, null);
    expect(order.changes).toEqual({ count: [3, null] });
  });

  test('so is a nested field, a row or a list that is filled and emptied again', async () => {
    const { Orders } = await loadedOrder();
    const order = Orders.fromWire({ id: 1, address: null, stops: [{ street: 'Mill Lane' }] });
    const form = formOf(order);
    for (const text of ['N', 'N1', '']) type(form.address.postCode, text);
    for (const text of ['N', '']) type(form.stops[0]!.postCode, text);
    form.lines().value.set([{ text: 'silk', order: null }]);
    form.lines().value.set([]);
    expect([order.changes, form().dirty()]).toEqual([{}, false]);
  });

  test('a nested field that was saved in between is cleared on the server', async () => {
    const { order, server } = await loadedOrder();
    const form = formOf(order);
    for (const text of ['N1', '']) {
      type(form.address.postCode, text);
      await order.save();
    }
    expect(server.lines()[1]).toBe('PATCH /orders/1 {"address":{"street":"Mill Lane","post_code":""}}');
  });

  test('an earlier value or a deep copy puts no blank into a row, and keeps its records', async () => {
    const { order } = await loadedOrder();
    mergeWire(order, { id: 1, stops: [{ street: 'a' }, { street: 'b' }] });
    const [form, lines] = [formOf(order), order.lines!];
    type(form.stops[0]!.street, 'c');
    const earlier = form().value();
    type(form.stops[0]!.street, 'd');
    form().value.set(earlier);
    const copy = structuredClone(earlier);
    copy.stops.reverse();
    copy.lines[0]!.text = 'satin';
    form().value.set(copy);
    expect(order.stops).toEqual([{ street: 'b' }, { street: 'c' }]);
    expect(order.lines![0]).toBe(lines[0]);
    expect(lines.map(({ changes }) => changes)).toEqual([{ text: ['silk', 'satin'] }, {}]);
  });

  test('a nested value keeps its class, and an embedded record stays that record', async () => {
    const { order } = await loadedOrder();
    const [silk, wool] = order.lines!;
    const form = formOf(order);
    const woolField = form.lines[1]!;
    type(form.address.street, 'Dye Street');
    type(woolField.text, 'tweed');
    expect(order.address).toBeInstanceOf(Address);
    expect([order.address!.street, wool!.changes]).toEqual(['Dye Street', { text: ['wool', 'tweed'] }]);

    form.lines().value.update((lines) => lines.toReversed());
    expect(order.lines![0]).toBe(wool);
    expect(order.lines![1]).toBe(silk);
    wool!.assign({ text: 'loden' });
    // The row's field is the same one, so its input keeps the focus.
    expect(form.lines[0]).toBe(woolField);
    expect(woolField.text().value()).toBe('loden');
    expect(Object.getOwnPropertySymbols({ ...wool, ...order.address })).toEqual([]);
  });

  test('what is beside an edit goes back as it came', async () => {
    const address = '{"street":"Mill Lane","weight":0.12345678901234567890}';
    const { Orders, server } = await loadedOrder(`{"id":1,"extra":${address}}`);
    const order = await Orders.find({ id: 1 });
    type(formOf(order).extra.street, 'Dye Street');
    await order.save();
    expect(server.lines()[1]).toBe(`PATCH /orders/1 {"extra":${address.replace('Mill Lane', 'Dye Street')}}`);
  });

  test('a row that is added to the record can be edited, and rollback takes it away', async () => {
    const { order } = await loadedOrder();
    const form = formOf(order);
    const added = new Line();
    order.assign({ lines: [...order.lines!, added] });
    type(form.lines[2]!.text, 'linen');
    expect(added.text).toBe('linen');
    order.rollback();
    expect(form.lines.length).toBe(2);
  });

  test('records that hold each other make a form that ends', async () => {
    const { order } = await loadedOrder();
    for (const line of order.lines!) line.order = order;
    const form = formOf(order);
    expect(await submit(form, () => Promise.resolve(undefined))).toBe(true);
    expect(form.lines[0]!.order!().value()).toMatchObject({ id: 1, title: 'Spring' });
  });

  test('follow the record that a function gives', async () => {
    const { order, Orders } = await loadedOrder(refusal({ title: ['is taken'] }));
    const selected = signal<Order | undefined>(undefined);
    const form = inApp(() => recordForm(selected));
    TestBed.tick();
    selected.set(order);
    type(form.title, 'Summer');
    form.title().markAsTouched();
    await order.save();
    selected.set(new Orders({ note: 'new' }));
    TestBed.tick();
    expect([form.title().value(), form().touched(), form().valid(), form.note().dirty()]).toEqual([
      '',
      false,
      true,
      true,
    ]);
    type(form.title, 'Autumn');
    expect([order.title, selected()!.title]).toEqual(['Summer', 'Autumn']);
  });
});

test('a field is dirty while it is unsaved, and an edit during a save stays', async () => {
  const slow = held();
  const { order } = await loadedOrder(slow.handler);
  const form = formOf(order);
  const dirty = () => [form.title, form.count, form.address.street, form].map((field) => field().dirty());
  type(form.title, 'Summer');
  type(form.address.street, 'Dye Street');
  expect(dirty()).toEqual([true, false, true, true]);
  type(form.title, 'Spring');
  expect(dirty()).toEqual([false, false, true, true]);
  const saved = order.save();
  await slow.arrived;
  type(form.count, 4);
  slow.release({ count: 3 });
  await saved;
  expect([form.count().value(), dirty()]).toEqual([4, [false, true, false, true]]);
  order.rollback();
  expect(dirty()).toEqual([false, false, false, false]);
});

describe("the server's errors", () => {
  test('are on their fields until those are edited', async () => {
    const errors = {
      title: ['is taken', 'is short'],
      'address.post_code': ['is missing'],
      'lines[1].text': ['is out'],
    };
    const { order } = await loadedOrder(refusal(errors), refusal({ title: ['is taken'] }));
    const form = formOf(order);
    const all = () => [form.title, form.address.postCode, form.lines[1]!.text, form].map(messagesOn);
    type(form.title, 'Summer');
    await order.save();
    expect(all()).toEqual([['is taken', 'is short'], ['is missing'], ['is out'], []]);
    expect(form.title().errors()[0]!.kind).toBe('server');
    type(form.address.street, 'Dye Street');
    for (const text of ['Summe', 'Summer']) type(form.title, text);
    expect(all()).toEqual([[], ['is missing'], ['is out'], []]);
    await order.save();
    expect(all()).toEqual([['is taken'], [], [], []]);
  });

  test('that have no field are on the form, until any edit', async () => {
    const { order } = await loadedOrder(refusal({ base: ['The shop is closed'], id: ['is locked'] }));
    const form = formOf(order);
    await order.update({ count: 4 });
    expect(messagesOn(form)).toEqual(['The shop is closed', 'id: is locked']);
    type(form.note, 'please');
    expect(form().valid()).toBe(true);
  });

  test('are not put on a field that was edited while they were on their way', async () => {
    const slow = held();
    const { order } = await loadedOrder(slow.handler);
    const form = formOf(order);
    const saved = order.update({ title: 'Summer' });
    await slow.arrived;
    type(form.title, 'Autumn');
    slow.release(refusal({ title: ['is taken'], count: ['is low'] }));
    await saved;
    expect([form.title, form.count].map(messagesOn)).toEqual([[], ['is low']]);
  });
});

test('takes a schema, compiled or not, and options', async () => {
  const { Orders } = await loadedOrder();
  const compiled = schema<FormValue<Order>>((path) => required(path.title));
  const forms = inApp(() => [
    recordForm(new Orders(), (path) => required(path.title), { name: 'first' }),
    recordForm(new Orders(), compiled, { name: 'second' }),
    recordForm(new Orders(), { name: 'third' }),
  ]);
  expect(forms.map((form) => [form().name(), form().valid()])).toEqual([
    ['first', false],
    ['second', false],
    ['third', true],
  ]);
  expect(() => inApp(() => recordForm({} as Order))).toThrow('recordForm takes a record');
  expect(() => recordForm(new Orders())).toThrow('injection context');
});

test('in a view, a number input gives a number, and an error without an input blocks nothing', async () => {
  const { Orders } = await loadedOrder(refusal({ note: ['is missing'] }));
  const order = new Orders();
  @Component({
    imports: [FormField],
    template:
      '<input type="text" [formField]="form.title" /><input type="number" [formField]="form.count" />',
  })
  class Editor {
    readonly form = recordForm(order);
  }
  const fixture = TestBed.createComponent(Editor);
  await fixture.whenStable();
  const { form } = fixture.componentInstance;
  expect([form.title().value(), form.count().value()]).toEqual(['', null]);
  await order.save();
  expect(messagesOn(form.note)).toEqual(['is missing']);
  type(form.title, 'Summer');
  expect(form().valid()).toBe(true);
});
