import { Read } from 'kyrie';

export class DailyReportResult {
  @Read() readonly adoptedPets?: number;
}
