import { Delete, Get, Model, Param, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import { apiKey, bearer, createClient, cursor, linkHeader, nextUrl, pageNumber } from 'kyrie';
import type { Action, One, Paged, ResourceOptions } from 'kyrie';

declare const token: string;

const rails = createClient({ baseUrl: 'https://blog.example.com', arrayFormat: 'brackets' });

@Resource({ keys: 'snake_case' })
class Remark extends Model<Remark> {
  @Read() readonly id!: number;
  @Write() body!: string;
  @Write({ key: '_destroy' }) isRemoved?: boolean;
}

@Resource({ client: rails, keys: 'snake_case', wrap: 'article' })
class Article extends Model<Article> {
  @Read() readonly id!: number;
  @Write() title!: string;

  @Write({ type: () => [Remark], key: { read: 'remarks', write: 'remarks_attributes' } })
  remarks: Remark[] = [];

  @Get('/articles.json', { paginate: pageNumber({ totalPages: { header: 'Total-Pages' } }) })
  static all: Paged<Article, { ids?: number[] }>;

  @Post('/articles.json') create!: Action;
  @Patch('/articles/:id.json') save!: Action;
  @Delete('/articles/:id.json') destroy!: Action;
}

const remark = new Remark({ body: '' });
const article = new Article({ title: 'Tweed', remarks: [remark] });
await article.save();
// POST /articles.json {"article":{"title":"Tweed","remarks_attributes":[{"body":""}]}}
console.log(article.errors); // { 'remarks.body': [ "can't be blank" ] }

remark.body = 'Warm';
await article.save();
// POST /articles.json {"article":{"title":"Tweed","remarks_attributes":[{"body":"Warm"}]}}

remark.isRemoved = true;
await article.save();
// PATCH /articles/4.json {"article":{"remarks_attributes":[{"id":1,"body":"Warm","_destroy":true}]}}
console.log(article.remarks, article.isDirty); // [] false

const articles = await Article.all({ ids: [1, 2, 4] }).toArray();
// GET /articles.json?ids[]=1&ids[]=2&ids[]=4&page=1
// GET /articles.json?ids[]=1&ids[]=2&ids[]=4&page=2
console.log(articles.length); // 3
