import { createHash } from 'node:crypto';
import { reply, type Handler, type Received } from '../server.js';
import { token } from '../run.js';
import { pageOf, routes } from './routes.js';

export function github() {
  const issues = ['Warp snaps', 'Shuttle sticks', 'Buy spam'].map((title, index) => ({
    id: 900 + index,
    number: index + 1,
    title,
    state: 'open',
    locked: false,
  }));
  const seen = { notModified: 0 };
  const issueAt = (number: string) => issues[Number(number) - 1]!;
  const etagOf = (issue: object) => `"${createHash('sha1').update(JSON.stringify(issue)).digest('hex')}"`;
  const show = (issue: object) => reply(200, issue, { etag: etagOf(issue) });

  function list(request: Received) {
    const { items, next } = pageOf(issues, request, Number(request.query.get('per_page') ?? 30));
    // GitHub's links name a repository by its id.
    const link = next && `<${next.origin}/repositories/7/issues${next.search}>; rel="next"`;
    return reply(200, items, link ? { link } : {});
  }

  const route = routes({
    'GET /repos/mill/loom/issues': list,
    'GET /repositories/7/issues': list,
    'GET /repos/mill/loom/issues/*'({ headers }, number) {
      if (headers['if-none-match'] !== etagOf(issueAt(number))) return show(issueAt(number));
      seen.notModified++;
      return reply(304);
    },
    'PATCH /repos/mill/loom/issues/*': ({ text }, number) =>
      show(Object.assign(issueAt(number), JSON.parse(text) as object)),
    'PUT /repos/mill/loom/issues/*/lock'(_, number) {
      issueAt(number).locked = true;
      return reply(204);
    },
  });
  const api: Handler = (request, response) => {
    const { authorization, 'if-match': condition } = request.headers;
    if (authorization !== `Bearer ${token}`) return reply(401, { message: 'Bad credentials' });
    return condition
      ? reply(400, { message: 'Conditional writes are not supported' })
      : route(request, response);
  };
  return { api, issues, seen };
}
