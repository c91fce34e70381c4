import { Delete, Get, Model, Param, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import { apiKey, bearer, createClient, cursor, linkHeader, nextUrl, pageNumber } from 'kyrie';
import type { Action, One, Paged, ResourceOptions } from 'kyrie';

declare const token: string;

interface ResourceObject {
  type: string;
  id: string;
  attributes?: object;
  relationships?: Record<string, { data?: ResourceObject | ResourceObject[] | null }>;
}

interface JsonApiDocument {
  data: ResourceObject | ResourceObject[] | null;
  included?: ResourceObject[];
}

/** A relationship `editor` becomes `editorId`, and `editor` with as much as was included. */
function flatten({ data, included = [] }: JsonApiDocument): unknown {
  if (Array.isArray(data)) return data.map((item) => flatten({ data: item, included }));
  if (!data) return data;
  const record: Record<string, unknown> = { id: data.id, ...data.attributes };
  const whole = (link: ResourceObject) =>
    included.find(({ type, id }) => type === link.type && id === link.id) ?? link;
  for (const [name, { data: link }] of Object.entries(data.relationships ?? {})) {
    if (link === undefined) continue;
    record[name] = flatten({ data: Array.isArray(link) ? link.map(whole) : link && whole(link) });
    if (!Array.isArray(link)) record[`${name}Id`] = link?.id ?? null;
  }
  return record;
}

const mediaType = 'application/vnd.api+json';
const magazine = createClient({
  baseUrl: 'https://magazine.example.com',
  headers: { accept: mediaType, 'content-type': mediaType },
});

/** `toOne` gives the type of each relationship that can be written. */
const jsonApi = (type: string, toOne: Record<string, string> = {}): ResourceOptions => ({
  client: magazine,
  unwrap: flatten,
  wrap(payload: Record<string, unknown>, record?: { id?: string }) {
    const attributes: Record<string, unknown> = {};
    const relationships: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(payload)) {
      const name = key.replace(/Id$/, '');
      if (name in toOne) relationships[name] = { data: value && { type: toOne[name], id: value } };
      else attributes[key] = value;
    }
    return { data: { type, id: record?.id, attributes, relationships } };
  },
});

@Resource(jsonApi('people'))
class Person extends Model<Person> {
  @Read() readonly id!: string;
  @Write() name?: string;

  @Get('/people/:id') reload!: Action;
}

@Resource(jsonApi('stories', { editor: 'people' }))
class Story extends Model<Story> {
  @Read() readonly id!: string;
  @Write() headline!: string;
  @Write() editorId?: string | null;
  @Read({ type: () => Person }) readonly editor?: Person | null;

  @Get('/stories', { paginate: nextUrl({ from: 'links.next' }) })
  static all: Paged<Story, { include?: string; page?: { size: number } }>;

  @Post('/stories') create!: Action;
  @Patch('/stories/:id') save!: Action;
  @Delete('/stories/:id') destroy!: Action;
}

const stories = await Story.all({ include: 'editor', page: { size: 2 } }).toArray();
// GET /stories?include=editor&page[size]=2
// GET /stories?include=editor&page[size]=2&page[number]=2
console.log(stories.map(({ editor }) => editor?.name)); // [ 'Ann', 'Ben', undefined ]

const story = new Story({ headline: '' });
await story.save();
// POST /stories {"data":{"type":"stories","attributes":{"headline":""},"relationships":{}}}
console.log(story.errors); // { headline: [ 'must not be blank' ] }

await story.update({ headline: 'Loden' });
// POST /stories {"data":{"type":"stories","attributes":{"headline":"Loden"},"relationships":{}}}
await story.update({ editorId: '2' });
// PATCH /stories/4 {"data":{"type":"stories","id":"4","attributes":{},"relationships":{"editor":{"data":{"type":"people","id":"2"}}}}}

await story.editor?.reload(); // It wasn't included, so it had only its id.
// GET /people/2
console.log(story.editor?.name); // Ben
