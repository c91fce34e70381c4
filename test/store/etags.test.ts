import { ConflictError, Crud, mergeWire, Read, Resource, Write } from 'kyrie';
import { createStore } from 'kyrie/store';
import { expect, test } from 'vitest';
import { api } from '../support/fabric.js';
import { held, reply, type Handler, type serve } from '../support/server.js';

@Resource({ etag: true })
class Page extends Crud<Page, { view?: string }>('/pages') {
  @Read() readonly id!: number;
  @Write() title!: string;
}

const version = (number: number) => reply(200, { id: 1, title: `v${number}` }, { etag: `"${number}"` });

const atVersion2: Handler = ({ headers }) => {
  if (headers['if-none-match'] === '"2"') return reply(304);
  return headers['if-match'] ? reply(headers['if-match'] === '"2"' ? 204 : 412) : version(2);
};

async function pages(...answers: Parameters<typeof serve>) {
  const server = await api(...answers);
  return { ...server, Pages: Page.using(createStore(server.client).client) };
}

test('an edit keeps the tag of the version that it was made on', async () => {
  const { Pages } = await pages(version(1), atVersion2);
  const page = await Pages.find({ id: 1 });
  page.title = 'mine';
  await Pages.find({ id: 1 });
  await expect(page.save()).rejects.toThrow(ConflictError);
  await page.reload();
  expect([page.title, await page.update({ title: 'mine' })]).toEqual(['v2', true]);
});

test('a clean record takes the newer tag', async () => {
  const { Pages } = await pages(version(1), atVersion2);
  const page = await Pages.find({ id: 1 });
  await Pages.find({ id: 1 });
  expect(await page.update({ title: 'mine' })).toBe(true);
});

test('a late response brings no older tag back', async () => {
  const slow = held();
  const { Pages } = await pages(slow.handler, atVersion2);
  const late = Pages.find({ id: 1, view: 'full' });
  await slow.arrived;
  const page = await Pages.find({ id: 1 });
  slow.release(version(1));
  await late;
  expect([page.title, await page.update({ title: 'mine' })]).toEqual(['v2', true]);
});

test('a reload after pushed data is unconditional, as a 304 would not be about that data', async () => {
  const { Pages, requests } = await pages(atVersion2);
  const page = await Pages.find({ id: 1 });
  mergeWire(page, { title: 'from a late webhook' });
  await page.reload();
  await page.reload();
  expect(page.title).toBe('v2');
  expect(requests.map(({ headers }) => headers['if-none-match'])).toEqual([undefined, undefined, '"2"']);
});
