import { cursor, Get, Model, pageNumber, Read, Resource, type Paged, type Paginator } from 'kyrie';

@Resource({ unwrap: 'data' })
class Charge extends Model<Charge> {
  @Read() readonly id!: string;

  @Get('/charges', { paginate: cursor({ param: 'starting_after', from: 'data.-1.id', hasMore: 'has_more' }) })
  static all: Paged<Charge, { limit?: number }>;
}

for await (const charge of Charge.all({ limit: 100 })) console.log(charge.id);
const latest = await Charge.all().toArray({ limit: 20 });
const newest = await Charge.all().first();

// For X-Page and X-Total-Pages. Use start: 0 for a server that counts from 0.
const byHeaders = pageNumber({ totalPages: { header: 'X-Total-Pages' }, total: { header: 'X-Total' } });

declare const saved: string | undefined;
declare function remember(token: string | undefined): Promise<void>;

for await (const page of Charge.all().pages({ from: saved, prefetch: 1 })) {
  console.log(page.items.length, page.total, page.response.status);
  await remember(page.next);
}

const byPageHeader: Paginator = {
  first: { page: 1 },
  next({ headers }) {
    const page = Number(headers.get('X-Page'));
    return page < Number(headers.get('X-Total-Pages')) ? { params: { page: page + 1 } } : undefined;
  },
};
