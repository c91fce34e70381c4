import { Get, Model, Read, Resource, type ClientOptions, type Paged, type Paginator } from 'kyrie';
import { api } from './fabric.js';

export const range = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => from + index);
export const rows = (ids: number[]) => ids.map((id) => ({ id }));

/** A paged endpoint whose items are under `data`, on a server with these answers. */
export async function paged(paginate: Paginator, ...answers: Parameters<typeof api>) {
  const server = await api(...answers);
  @Resource({ client: server.client, unwrap: 'data' })
  class Row extends Model<Row> {
    @Read() readonly id!: number;
    @Get('/rows', { paginate }) static all: Paged<Row, Record<string, unknown>>;
  }
  const ids = async (params = {}) => (await Row.all(params).toArray()).map(({ id }) => id);
  return { ...server, Row, ids, using: (options: ClientOptions) => Row.using(server.clientWith(options)) };
}
