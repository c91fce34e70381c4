import { inspect } from 'node:util';
import { copyOf, Crud, mergeWire, Read, Resource, watch, Write, type Ref } from 'kyrie';
import { createStore } from 'kyrie/store';
import { describe, expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { range } from '../support/pages.js';

interface Row {
  id: number;
  name: string;
  friends: Row[];
}

const shapes = {
  'all hold one another': { size: 20, friendsOf: (_: number, rows: Row[]) => rows },
  'form a long ring': { size: 300, friendsOf: (id: number, rows: Row[]) => [rows[(id + 1) % rows.length]!] },
};

describe.each(Object.entries(shapes))('records that %s', (_, { size, friendsOf }) => {
  function linked(name: string) {
    const rows: Row[] = range(0, size).map((id) => ({ id, name: id ? `p${id}` : name, friends: [] }));
    for (const row of rows) row.friends.push(...friendsOf(row.id, rows));
    return rows[0]!;
  }

  @Resource({ unwrap: (body) => linked((body as Row).name) })
  class Person extends Crud<Person>('/people') {
    @Read() readonly id!: number;
    @Write() name!: string;
    @Write({ type: () => [Person], sendAs: 'id' }) friends!: Ref<Person>[];
  }

  test.each([false, true])('are saved, reloaded and rolled back; through a store: %s', async (hasStore) => {
    const { client, lines } = await api({ name: 'a' }, { name: 'b' }, { name: 'b' }, { name: 'c' });
    const person = await Person.using(hasStore ? createStore(client).client : client).find({ id: 0 });
    const friend = person.friends.at(-1)!;
    let notices = 0;
    const stop = watch(person, () => notices++);
    await person.update({ name: 'b' });
    await person.update({ friends: [] });
    await person.reload();
    person.name = 'unwanted';
    person.rollback();
    stop();
    expect(lines().slice(1, 3)).toEqual(['PATCH /people/0 {"name":"b"}', 'PATCH /people/0 {"friends":[]}']);
    expect([person.name, person.isDirty, person.friends.at(-1)!.id, notices > 0]).toEqual([
      'c',
      false,
      friend.id,
      true,
    ]);
  });

  test('are created, copied, pushed to and printed', async () => {
    const person = new (Person.using((await api({ name: 'a' })).client))({ name: 'a' });
    await person.save();
    const draft = copyOf(person);
    mergeWire(person, linked('pushed'));
    expect([draft.name, person.name, Person.fromWire(linked('given')).name]).toEqual([
      'a',
      'pushed',
      'given',
    ]);
    expect(inspect(person)).toContain('pushed');
    expect(JSON.stringify(person)).toContain('pushed');
  });
});
