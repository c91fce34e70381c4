import { createClient, cursor, Get, linkHeader, Model, nextUrl, offset, pageNumber, Read, Resource } from 'kyrie';
import type { Paged, Paginator } from 'kyrie';

const ownPaginator: Paginator = {
  first: { page: 1 },
  next({ state, headers }) {
    const page = (state as { page: number } | undefined)?.page ?? 1;
    return page < Number(headers.get('pages')) ? { params: { page: page + 1 }, state: { page: page + 1 } } : undefined;
  },
};

export const paginators = {
  linkHeader: linkHeader(),
  nextUrl: nextUrl(),
  cursor: cursor({ param: 'after', from: 'cursor' }),
  'cursor with hasMore': cursor({ param: 'after', from: 'rows.-1.id', hasMore: 'has_more' }),
  pageNumber: pageNumber(),
  'pageNumber with total': pageNumber({ total: 'total' }),
  'pageNumber with totalPages': pageNumber({ totalPages: { header: 'pages' } }),
  offset: offset(),
  'offset with total': offset({ total: 'total' }),
  'a paginator with state': ownPaginator,
};

const origin = 'https://rows.example.com';
const ids = [1, 2, 3, 4, 5, 6, 7];

/** Seven rows, two to a page, in every style at once. A token holds a URL, so this can't be on a free port. */
async function rowsApi(input: Request | string | URL) {
  const query = new URL(input instanceof Request ? input.url : input).searchParams;
  if (query.get('kind') !== 'grün') return new Response(null, { status: 400 });
  const start = Number(query.get('after') ?? query.get('offset') ?? (Number(query.get('page') ?? 1) - 1) * 2);
  const hasMore = start + 2 < ids.length;
  const next = hasMore ? `${origin}/rows?kind=gr%C3%BCn&offset=${start + 2}` : null;
  const rows = ids.slice(start, start + 2).map((id) => ({ id }));
  return Response.json(
    { rows, next, cursor: hasMore ? String(start + 2) : null, has_more: hasMore, total: ids.length },
    { headers: { pages: '4', ...(next && { link: `<${next}>; rel="next"` }) } },
  );
}

export function rows(paginate: Paginator) {
  @Resource({ client: createClient({ baseUrl: origin, fetch: rowsApi }), unwrap: 'rows' })
  class Row extends Model<Row> {
    @Read() readonly id!: number;
    @Get('/rows', { paginate }) static all: Paged<Row, { kind: string }>;
  }
  return Row.all({ kind: 'grün' });
}
