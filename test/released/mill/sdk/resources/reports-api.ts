import { Get, Model, Resource, type One } from 'kyrie';

@Resource({ id: false, keys: 'snake_case' })
export class ReportsApi extends Model<ReportsApi> {
  /** The metres in stock of each fabric, as CSV. */
  @Get('/reports/stock', { returns: 'text', headers: { accept: 'text/csv' } }) static stock: One<string>;
}
