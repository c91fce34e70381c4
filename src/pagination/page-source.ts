import { stringifyJson } from '../common/json.js';
import type { PageRequest, Paginator, WirePage } from './paginator.js';

/** A paginator's request, with its URL made absolute. */
export interface PageStep extends PageRequest {
  /** The links that led here passed through an untrusted origin, so the request carries no credentials. */
  readonly anonymous?: true | undefined;
}

export interface LoadedPage<Item> {
  /** Without `state`, which a prefetched page gets only once its turn has come. */
  readonly wire: Omit<WirePage, 'state'>;
  readonly items: Item[];
  /** The identity of each item, where it has one. */
  readonly identities: readonly (string | undefined)[];
  /** Makes a link on this page absolute, and takes the client's credentials out of it. */
  resolve(link: string): Pick<PageStep, 'url' | 'anonymous'>;
  /** Takes the call's own secret parameters out of a URL, for a token. Loading it puts them back. */
  withoutSecrets(url: string): string;
  /** Names the call that loaded the page, for an error. */
  describe(): string;
}

/** What a walk needs of an endpoint. */
export interface PageSource<Item> {
  /** `Fabric.all` */
  readonly label: string;
  readonly paginator: Paginator;
  readonly signal: AbortSignal | undefined;
  /** The value that the call gives a parameter, by its wire name. */
  readonly param: (name: string) => unknown;
  load(request: PageStep | undefined, signal: AbortSignal | undefined): Promise<LoadedPage<Item>>;
}

/** Two requests with one key ask for the same page. */
export const keyOf = (request: PageStep | undefined): string =>
  stringifyJson([request?.url, request?.params, request?.anonymous]);
