import type { CallOptions } from '../client/options.js';
import type { Collection } from '../pagination/collection.js';

/** The parameters of an endpoint that takes none. */
export type NoParams = Record<string, never>;

/** A method's arguments. `params` may be left out where none of them is required. */
export type Args<Params> = NoParams extends Params
  ? [params?: Params, options?: CallOptions]
  : [params: Params, options?: CallOptions];

/** An endpoint that resolves to one value. */
export type One<T, Params = NoParams> = (...args: Args<Params>) => Promise<T>;

/** An endpoint that resolves to a list, from one response. */
export type Many<T, Params = NoParams> = (...args: Args<Params>) => Promise<T[]>;

/** An endpoint with `paginate`. It returns a lazy collection at once. */
export type Paged<T, Params = NoParams> = (...args: Args<Params>) => Collection<T>;

/** An endpoint with `stream`. It returns an async iterable at once, and sends its request when that is first read. */
export type Streamed<T, Params = NoParams> = (...args: Args<Params>) => AsyncIterableIterator<T>;

/** An endpoint that updates its record. It resolves `false`, with `errors` filled, where validation refused it. */
export type Action<Params = NoParams> = (...args: Args<Params>) => Promise<boolean>;
