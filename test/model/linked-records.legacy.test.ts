import { Expose, Transform, Type } from 'class-transformer';
import { Crud, DecodeError, Read, Resource, Write } from 'kyrie';
import { jsonApi } from 'kyrie/json-api';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { range } from '../support/pages.js';

test("records that all refer to one another work with class-transformer's decorators", async () => {
  @Resource(jsonApi('people'))
  class Person extends Crud<Person>('/people') {
    @Read() readonly id!: string;
    @Transform(({ value }) => (value as string).toUpperCase()) @Write() name!: string;
    @Expose({ name: 'pals' }) @Type(() => Person) @Write() friends!: Person[];
  }
  const links = range(0, 20).map((id) => ({ type: 'people', id: String(id) }));
  const [data, ...included] = links.map((link) => ({
    ...link,
    attributes: { name: `p${link.id}` },
    relationships: { pals: { data: links } },
  }));
  const { client, requests } = await api({ data, included });
  const first = await Person.using(client).find({ id: 0 });
  await first.reload();
  expect([first.friends[19]?.name, first.friends[19]?.friends[0] === first]).toEqual(['P19', true]);
  await first.update({ friends: first.friends.slice(18) });
  await first.update({ friends: [] });
  expect(requests.slice(2).map(({ text }) => JSON.parse(text) as unknown)).toEqual(
    [links.slice(18), []].map((data) => ({
      data: { type: 'people', id: '0', relationships: { pals: { data } } },
    })),
  );
});

/** Twenty people, each a friend of all. */
function circleOfFriends() {
  const people = range(0, 20).map((id) => ({ id, name: `p${id}`, friends: [] as object[] }));
  for (const person of people) person.friends.push(...people);
  return people[0];
}

test("so do embedded records that unwrap links, and transforms see their neighbours' fields", async () => {
  @Resource({ unwrap: circleOfFriends })
  class Person extends Crud<Person>('/people') {
    @Read() readonly id!: number;
    @Transform(({ obj }) => (obj as { friends: { name: string }[] }).friends.at(-1)?.name)
    @Expose({ toClassOnly: true })
    @Read()
    readonly newestFriend!: string;
    @Write() name!: string;
    @Type(() => Person) @Write() friends!: Person[];
  }
  const { client, requests } = await api({});
  const first = await Person.using(client).find({ id: 0 });
  expect([first.newestFriend, first.friends[7]?.friends[0] === first]).toEqual(['p19', true]);
  await first.update({ friends: first.friends.slice(18) });
  const { friends } = JSON.parse(requests[1]!.text) as { friends: { name: string }[] };
  expect(friends.map(({ name }) => name)).toEqual(['p18', 'p19']);
});

test('a cycle under an attribute without a type is refused by name', async () => {
  @Resource({ unwrap: circleOfFriends })
  class Person extends Crud<Person>('/people') {
    @Read() readonly id!: number;
    @Transform(({ value }) => (value as unknown[]).length) @Read() readonly friends!: number;
  }
  const finding = Person.using((await api({})).client).find({ id: 0 });
  await expect(finding).rejects.toThrow(DecodeError);
  await expect(finding).rejects.toThrow('Person.friends has a cycle');
});
