import { inspect } from 'node:util';
import { Get, KyrieError, Model, Patch, Read, Resource, Write, type Action, type Ref } from 'kyrie';
import { expect, test } from 'vitest';
import { api, Fabric } from '../support/fabric.js';
import { failure, reply, type serve } from '../support/server.js';

@Resource({ id: false })
class Seat extends Model<Seat> {
  @Read() readonly row!: string;
  @Read() readonly number!: number;
  @Write() guest?: string;
  @Patch('/seats/:row/:number') save!: Action;
}

@Resource({ id: ['row', 'number'] })
class NumberedSeat extends Seat {}

@Resource({ id: false })
class Note extends Model<Note> {
  @Write() text?: string;
}

@Resource({ subtype: (wire) => (wire.kind === 'card' ? Card : wire.kind === 'cheque' ? Cheque : undefined) })
class Item extends Model<Item> {
  @Read() readonly id!: number;
  @Read() readonly kind?: string;
  @Write() shelf?: string;
  @Write() count?: number;
}
@Resource()
class Card extends Item {}
@Resource()
class Cheque extends Item {}

@Resource()
class Hall extends Model<Hall> {
  @Read() readonly id!: number;
  @Write() name?: string;
  @Read({ type: () => [Seat] }) readonly seats!: Seat[];
  @Read({ type: () => Seat }) readonly best!: Seat;
  @Read({ type: () => [NumberedSeat] }) readonly numbered!: NumberedSeat[];
  @Write({ type: () => [Note] }) notes!: Note[];
  @Write({ type: () => [Item] }) items!: Item[];
  @Write({ type: () => [Hall] }) neighbours?: Ref<Hall>[];
  @Patch('/halls/:id') save!: Action;
  @Get('/halls/:id') reload!: Action;
}

async function hallWith(fields: object, ...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  return { ...server, hall: Hall.using(server.client).fromWire({ id: 1, ...fields }) };
}

const [a1, b2] = [
  { row: 'A', number: 1 },
  { row: 'B', number: 2 },
];

test.each(['seats', 'numbered'] as const)('a held record among %s stays at its address', async (name) => {
  const { hall, lines } = await hallWith(
    { [name]: [a1, b2] },
    { id: 1, [name]: [b2, { ...a1, guest: 'x' }] },
    reply(204),
  );
  const seat = hall[name][0]!;
  await hall.reload();
  expect([hall[name][1] === seat, seat.guest]).toEqual([true, 'x']);
  await seat.update({ guest: 'y' });
  expect(lines()[1]).toBe('PATCH /seats/A/1 {"guest":"y"}');
});

test('a held record never turns into another', async () => {
  const { hall } = await hallWith(
    { best: a1, seats: [a1], notes: [{ text: 'a' }, { text: 'b' }] },
    { id: 1, best: b2, seats: [b2], notes: [{ text: 'b' }, { text: 'c' }] },
  );
  const held = [hall.best, hall.seats[0], ...hall.notes];
  await hall.reload();
  expect(held.map((record) => record!.toJSON())).toEqual([a1, a1, { text: 'a' }, { text: 'b' }]);
  expect([hall.toJSON(), hall.notes[0] === held[3]]).toEqual([
    { id: 1, best: b2, seats: [b2], notes: [{ text: 'b' }, { text: 'c' }] },
    true,
  ]);
});

test.each([['ab'], ['ba'], ['ac'], ['aab']])('one id twice in a list reloads as %s', async (shelves) => {
  const rows = (text: string) => Array.from(text, (shelf) => ({ id: 3, shelf }));
  const { hall } = await hallWith({ items: rows('ab') }, { id: 1, items: rows(shelves) });
  const held = [...hall.items];
  await hall.reload();
  expect([hall.items, held].map((items) => items.map(({ shelf }) => shelf).join(''))).toEqual([
    shelves,
    'ab',
  ]);
});

test('records of two classes with one id keep their own edits', async () => {
  const items = [
    { id: 6, kind: 'card', shelf: 'a' },
    { id: 6, kind: 'cheque', shelf: 'b' },
  ];
  const { hall } = await hallWith({ items }, { id: 1, items: items.toReversed() });
  const [card, cheque] = hall.items;
  const saving = hall.update({ name: 'x' });
  card!.shelf = 'edited';
  await saving;
  expect([hall.items[0] === cheque, hall.items[1] === card, card!.shelf, cheque!.shelf]).toEqual([
    true,
    true,
    'edited',
    'b',
  ]);
});

test('new rows take the ids of the rows that have their values, in any order', async () => {
  const stored = [
    { id: 9, shelf: 'B', count: 2 },
    { id: 8, shelf: 'a', count: 1 },
    { id: 7, shelf: 'a', count: 5 },
    { id: 6, shelf: 'C' },
  ];
  const { hall } = await hallWith({ items: [] }, { id: 1, items: stored });
  const rows = [{ shelf: 'a' }, { shelf: 'a', count: 5 }, { shelf: 'b', count: 2 }, { shelf: 'c' }].map(
    (values) => new Item(values),
  );
  await hall.update({ items: [...rows] });
  expect(rows.map(({ id }) => id)).toEqual([8, 7, 9, 6]);
});

test('new rows that are alike take an id each, and those that nothing tells apart are replaced', async () => {
  const { hall } = await hallWith(
    { items: [] },
    {
      id: 1,
      items: [
        { id: 7, shelf: 'a' },
        { id: 8, shelf: 'a' },
        { id: 9, shelf: 'Y' },
        { id: 10, shelf: 'X' },
      ],
    },
  );
  const rows = Array.from('aaxy', (shelf) => new Item({ shelf }));
  await hall.update({ items: [...rows] });
  expect([rows.map(({ id }) => id), hall.items.map(({ id }) => id), hall.isDirty]).toEqual([
    [7, 8, undefined, undefined],
    [7, 8, 9, 10],
    false,
  ]);
});

test('records that all hold one another are written whole once, nearest to the root', async () => {
  const { client, requests } = await api(reply(204));
  const halls = Array.from({ length: 12 }, (_, id) =>
    Hall.using(client).fromWire({ id, name: `hall ${id}` }),
  );
  for (const hall of halls) hall.neighbours = halls.filter((other) => other !== hall);
  const root = halls[0]!;
  const { neighbours } = root.toJSON() as { neighbours: { name: string; neighbours: object[] }[] };
  expect(neighbours.map(({ name }) => name)).toEqual(halls.slice(1).map(({ name }) => name));
  expect(neighbours[0]!.neighbours.slice(0, 2)).toEqual([{ id: 0 }, { id: 2 }]);
  await root.save();
  for (const text of [requests[0]!.text, inspect(root, { depth: null })])
    expect(text.match(/hall 5/g)).toHaveLength(1);
  expect(root.isDirty).toBe(false);
});

test('a small record that is held twice is whole in both places', () => {
  const item = Item.fromWire({ id: 3, shelf: 'a' });
  expect(new Hall({ items: [item, item] }).toJSON()).toEqual({ items: [item.toJSON(), item.toJSON()] });
});

test('data that unwrap links in cycles and long chains gives one record for each object', async () => {
  const unwrap = () => {
    const rows = Array.from({ length: 3000 }, (_, id) => ({ id, neighbours: [] as object[] }));
    for (const row of rows) row.neighbours.push(rows[(row.id + 1) % rows.length]!);
    return rows[0];
  };
  @Resource({ unwrap })
  class Linked extends Hall {
    @Read({ type: () => [Linked] }) override neighbours?: Ref<Linked>[] = undefined;
  }
  const hall = Linked.using((await api({})).client).fromWire({ id: 0 });
  await hall.reload();
  const next = hall.neighbours![0];
  await hall.reload();
  let reached = hall;
  for (let step = 0; step < 3000; step++) reached = reached.neighbours![0]!;
  expect([reached === hall, hall.neighbours![0] === next]).toEqual([true, true]);
});

test('a clone that has only the prototype and the attributes is told of copyOf', async () => {
  const clone = Object.assign(Object.create(Fabric.prototype) as Fabric, { id: 1, name: 'a' });
  for (const use of [() => clone.isDirty, () => clone.errors, () => clone.assign({}), () => clone.rollback()])
    expect(use).toThrow(/copyOf/);
  const error = await failure(clone.save());
  expect([error instanceof KyrieError, error.message]).toEqual([true, expect.stringContaining('copyOf')]);
});
