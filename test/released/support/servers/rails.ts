import { reply, type Received } from '../server.js';
import { pageOf, routes } from './routes.js';

interface Article {
  id: number;
  title: string;
  remarks: { id: number; body: string }[];
}

interface Params {
  article?: { title?: string; remarks_attributes?: { id?: number; body?: string; _destroy?: boolean }[] };
}

/** A scaffold's controller, with nested attributes and page headers. */
export function rails() {
  const articles = [1, 2, 3].map((id): Article => ({ id, title: `Article ${id}`, remarks: [] }));
  let lastRemarkId = 0;

  function save(stored: Article, { text }: Received, status: number) {
    const { article: params } = JSON.parse(text) as Params;
    if (!params) return reply(400, { status: 400, error: 'Bad Request' });
    const article = { ...structuredClone(stored), title: params.title ?? stored.title };
    for (const { id, body, _destroy } of params.remarks_attributes ?? []) {
      const known = article.remarks.find((remark) => remark.id === id);
      if (body === '') return reply(422, { 'remarks.body': ["can't be blank"] });
      if (_destroy) article.remarks = article.remarks.filter((remark) => remark !== known);
      else if (known) known.body = body ?? known.body;
      else article.remarks.push({ id: ++lastRemarkId, body: body ?? '' });
    }
    articles[article.id - 1] = article;
    return reply(status, article);
  }

  const api = routes({
    'GET /articles.json'(request) {
      const found = articles.filter(({ id }) => request.query.getAll('ids[]').includes(String(id)));
      return reply(200, pageOf(found, request, 2).items, { 'total-pages': `${Math.ceil(found.length / 2)}` });
    },
    'POST /articles.json': (request) =>
      save({ id: articles.length + 1, title: '', remarks: [] }, request, 201),
    'PATCH /articles/*.json': (request, id) => save(articles[Number(id) - 1]!, request, 200),
  });
  return { api, articles };
}
