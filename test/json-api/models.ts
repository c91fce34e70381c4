import {
  Crud,
  Delete,
  Get,
  Post,
  Read,
  Resource,
  Write,
  type Action,
  type Many,
  type Paged,
  type Ref,
} from 'kyrie';
import { jsonApi, jsonApiPages, linkage, type JsonApiQuery } from 'kyrie/json-api';
import { startFortune } from './fortune.js';

const shared = { keys: 'kebab-case' } as const;

@Resource(jsonApi('people', shared))
export class Person extends Crud<Person, JsonApiQuery>('/people') {
  @Read() readonly id!: string;
  @Write() fullName?: string;
  @Write({ type: () => [Article] }) articles?: Article[];
}

@Resource(jsonApi('tags', shared))
export class Tag extends Crud<Tag, JsonApiQuery>('/tags') {
  @Write() id!: string;
  @Write() label?: string;
}

@Resource(jsonApi('comments', shared))
export class Comment extends Crud<Comment, JsonApiQuery>('/comments') {
  @Read() readonly id!: string;
  @Write() body?: string;
  @Write({ type: () => Person }) author?: Person;
  @Write({ type: () => Article }) article?: Ref<Article>;
}

@Resource(jsonApi('articles', shared))
export class Article extends Crud<Article, JsonApiQuery>('/articles') {
  @Read() readonly id!: string;
  @Write() title?: string;
  @Write({ type: () => Date }) publishedAt?: Date | null;
  @Write() keywords?: string[];
  @Write() origin?: object | null;
  @Write({ type: () => Person }) author?: Person | null;
  @Write({ type: () => [Tag] }) tags?: Tag[];
  @Read({ type: () => [Comment] }) readonly comments?: Comment[];
  @Read({ key: ['$links', 'self'] }) readonly url?: string;

  declare save: Action<JsonApiQuery>;
  declare reload: Action<JsonApiQuery>;
  @Get('/articles', { paginate: jsonApiPages() }) static list: Paged<Article, JsonApiQuery>;
  @Get('/articles/:id/comments', { returns: () => Comment }) loadComments!: Many<Comment, JsonApiQuery>;
  @Post('/articles/:id/relationships/tags', linkage()) addTags!: Action<{ data: Tag[] }>;
  @Delete('/articles/:id/relationships/tags', linkage()) removeTags!: Action<{ data: Tag[] }>;
}

/** The classes, bound to a new fortune server. */
export async function magazine() {
  const server = await startFortune();
  const { client } = server;
  return {
    ...server,
    Articles: Article.using(client),
    People: Person.using(client),
    Tags: Tag.using(client),
  };
}

export const idsOf = (records?: { id: string }[]) => records?.map(({ id }) => id);
