import { valueIn, wholeNumber, type PageValue } from './page-value.js';
import type { WirePage } from './paginator.js';

export interface SizeOptions {
  /** The records on a full page: the server's default size, or where a page states its size. */
  size?: number | PageValue | undefined;
  /** The parameter by which a call asks for a size. Default: `limit`, `per_page`, `page_size` and the like. */
  sizeParam?: string | undefined;
}

const usualParams = 'limit per_page perPage page_size pageSize page[size] page[limit] maxResults $top';

/** The size that a call asks for. A server may cap it. */
export function askedSize({ sizeParam }: SizeOptions, param: (name: string) => unknown): number | undefined {
  const names = sizeParam === undefined ? usualParams.split(' ') : [sizeParam];
  return names.map((name) => Number(param(name))).find((size) => Number.isInteger(size) && size > 0);
}

/** The size of a full page, where it is certain: the page states it, the user does, or the page is as large as asked. */
export function knownSize(options: SizeOptions, page: WirePage): number | undefined {
  const { size } = options;
  const { length } = page.items;
  const asked = askedSize(options, (name) => page.param(name));
  const stated = typeof size === 'number' ? !asked && size : wholeNumber(valueIn(page, size), 'size');
  return stated && stated >= length ? stated : asked === length ? asked : undefined;
}
