import { reply, type Handler, type Received } from '../server.js';

type Route = (request: Received, id: string) => unknown;

/** Picks a route by a key such as `'GET /books/*'`, in which the star stands for an id. */
export function routes(table: Record<string, Route>): Handler {
  return (request) => {
    const line = `${request.method} ${request.url.split('?')[0]!}`;
    for (const [key, route] of Object.entries(table)) {
      const match = new RegExp(`^${key.replaceAll('.', '\\.').replace('*', '(\\w+)')}$`).exec(line);
      if (match) return route(request, match[1] ?? '');
    }
    return reply(404, { message: 'Not found' });
  };
}

/** One page of `all`, and the URL of the next where there is one. */
export function pageOf<Item>(all: Item[], { url, query, headers }: Received, size: number, param = 'page') {
  const number = Number(query.get(param) ?? 1);
  const next = new URL(url, `http://${headers.host!}`);
  next.searchParams.set(param, String(number + 1));
  return {
    items: all.slice((number - 1) * size, number * size),
    next: number * size < all.length ? next : null,
  };
}
