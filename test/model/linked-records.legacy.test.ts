import { Expose, Transform, Type } from 'class-transformer';
import { Crud, Read, Resource, Write } from 'kyrie';
import { jsonApi } from 'kyrie/json-api';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { range } from '../support/pages.js';

test("records that all refer to one another work with class-transformer's decorators", async () => {
  @Resource(jsonApi('people'))
  class Person extends Crud<Person>('/people') {
    @Read() readonly id!: string;
    @Transform(({ value }) => (value as string | undefined)?.toUpperCase()) @Write() name!: string;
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
