import { Get, Model, Read, Resource, type Streamed } from 'kyrie';
import { ndjson, sse } from 'kyrie/streams';

@Resource({ keys: 'snake_case', id: false })
export class Word extends Model<Word> {
  @Read() readonly wordIndex!: number;
  @Read() readonly word!: string;

  @Get('/readings/count?as_events=true', { stream: sse() }) static sse: Streamed<Word, { total: number }>;
  @Get('/readings/count', { stream: ndjson() }) static ndjson: Streamed<Word, { total: number }>;
}
