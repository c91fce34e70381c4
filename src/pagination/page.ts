import { Exclude } from 'class-transformer';
import { rememberResponse } from '../client/response/remembered.js';
import type { ResponseInfo } from '../client/response/reply.js';

export interface Page<Item> {
  readonly items: Item[];
  /** The number of records in all pages, where the paginator knows it. */
  readonly total: number | undefined;
  /** This page's number, counted from 1, where it is known. */
  readonly number?: number | undefined;
  /** The number of pages, where it is known. */
  readonly pageCount?: number | undefined;
  /** A token for `pages({ from })`, which holds no credential; `undefined` on the last page. */
  readonly next: string | undefined;
  /** Left out of the page's JSON. */
  readonly response: ResponseInfo;
  /** The whole parsed body, for what it holds beside the items. Not enumerable, as it may hold secrets. */
  readonly body?: unknown;
}

/** A server that returns a page to its own callers must not show them the upstream's URL. */
class CollectionPage {
  toJSON(): object {
    return Object.fromEntries(Object.entries(this).filter(([key]) => key !== 'response'));
  }
}

let isRegistered = false;

export function pageOf<Item>({ body, ...fields }: Page<Item>): Page<Item> {
  // Nest serializes with class-transformer, which ignores `toJSON`.
  if (!isRegistered) Exclude({ toPlainOnly: true })(CollectionPage.prototype, 'response');
  isRegistered = true;
  rememberResponse(fields.items, fields.response);
  return Object.defineProperty(Object.assign(new CollectionPage(), fields), 'body', { value: body });
}
