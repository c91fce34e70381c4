import { stringifyJson } from '../common/json.js';
import type { PageRequest, Paginator, WirePage } from './paginator.js';

export interface LoadedPage<Item> {
  /** Without `state`, which a prefetched page gets only once its turn has come. */
  readonly wire: Omit<WirePage, 'state'>;
  readonly items: Item[];
  /** The id of each item, where it has one. */
  readonly ids: readonly unknown[];
  /** Makes a link on this page absolute, and takes the client's credentials out of it. */
  resolve(link: string): string;
  /** Names the call that loaded the page, for an error. */
  describe(): string;
}

/** What a walk needs of an endpoint. */
export interface PageSource<Item> {
  /** `Fabric.all` */
  readonly label: string;
  readonly paginator: Paginator;
  readonly signal: AbortSignal | undefined;
  load(request: PageRequest | undefined, signal: AbortSignal | undefined): Promise<LoadedPage<Item>>;
}

/** Two requests with one key ask for the same page. */
export const keyOf = (request: PageRequest | undefined): string =>
  stringifyJson([request?.url, request?.params]);
