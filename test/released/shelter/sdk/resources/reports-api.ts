import { Get, Model, Resource, type One } from 'kyrie';
import { DailyReportResult } from '../models/daily-report-result.js';

@Resource({ id: false, keys: 'snake_case' })
export class ReportsApi extends Model<ReportsApi> {
  @Get('/reports/daily', {
    returns: () => DailyReportResult,
    paramOptions: { xTimeZone: { in: 'header', key: 'X-Time-Zone' } },
  })
  static dailyReport: One<DailyReportResult, { xTimeZone?: string }>;
}
