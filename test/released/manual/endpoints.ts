import { Delete, Get, linkHeader, Model, Patch, Post, Put, Read, Resource, Write } from 'kyrie';
import type { Action, Many, One, Paged } from 'kyrie';

@Resource({ keys: 'snake_case', etag: true })
class Report extends Model<Report> {
  @Read() readonly id!: number;
  @Write() title!: string;
  @Write() cover?: Blob;

  @Get('/reports/:id') static find: One<Report, { id: number }>;
  @Get('/reports/recent') static recent: Many<Report>;
  @Get('/reports', { paginate: linkHeader(), params: { perPage: 100 } }) static all: Paged<Report>;

  @Post('/reports') create!: Action;
  @Patch('/reports/:id', { format: 'merge-patch' }) save!: Action;
  @Post('/reports/:id/publish', { payload: 'none' }) publish!: Action<{ notifyReaders?: boolean }>;
  @Put('/reports/:id/pdf') upload!: Action;
  @Get('/reports/:id/pdf', { returns: 'stream' }) download!: One<ReadableStream<Uint8Array>>;
  @Delete('/reports/:id') destroy!: Action;
}

import { openAsBlob } from 'node:fs';

// A blob from openAsBlob stays on disk until it is sent.
const cover = new File([await openAsBlob('cover.png')], 'cover.png', { type: 'image/png' });
const report = new Report({ title: 'Q3', cover });
await report.create(); // multipart

const body = await openAsBlob('report.pdf', { type: 'application/pdf' });
await report.upload({}, { body, onUploadProgress: ({ percent }) => console.log(percent) });

for await (const chunk of await report.download()) console.log(chunk.length);
