import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  inject,
  Injector,
  linkedSignal,
  resource,
  runInInjectionContext,
  signal,
  untracked,
  type ResourceRef,
} from '@angular/core';
import type { CallOptions } from '../client/options.js';
import { DefinitionError } from '../common/errors.js';
import { classOf, type Class } from '../model/registry.js';
import { isSame } from '../model/snapshot.js';
import type { Collection } from '../pagination/collection.js';
import type { Page } from '../pagination/page.js';
import { readValue } from './failed-reads.js';
import { injectConnection, injectResource } from './providers.js';
import { recordSignal } from './record-signal.js';

export interface RecordResourceOptions {
  /** The name given to `provideKyrie`. Default: the client without one. */
  client?: string | undefined;
  /** Default: that of the injection context. */
  injector?: Injector | undefined;
}

type ResourceClass = Class<{ readonly isDirty: boolean }>;
type Endpoint = (params: unknown, options: CallOptions) => unknown;

/** The names of a class's endpoints that have `paginate`. */
type PagedEndpoint<Type> = {
  [Name in keyof Type]: Type[Name] extends (...args: never[]) => Collection<unknown> ? Name : never;
}[keyof Type];

type ParamsOf<Method> = Method extends (params: infer Params, ...rest: never[]) => unknown ? Params : never;
type ItemOf<Method> = Method extends (...args: never[]) => Collection<infer Item> ? Item : never;

function inContext<Result>(
  caller: () => unknown,
  { injector }: RecordResourceOptions,
  work: () => Result,
): Result {
  if (!injector) assertInInjectionContext(caller);
  return runInInjectionContext(injector ?? inject(Injector), work);
}

function injectEndpoint(type: ResourceClass, name: PropertyKey, { client }: RecordResourceOptions): Endpoint {
  const bound = injectResource(type, client);
  const method: unknown = Reflect.get(bound, name);
  if (typeof method === 'function') return method.bind(bound) as Endpoint; // The callers' types have checked it.
  throw new DefinitionError(`${type.name} has no static endpoint "${String(name)}" for a resource to load.`);
}

/** Equal parameters load nothing anew, which would cancel a request and, without a store, replace edited records. */
const distinct = <Params>(params: () => Params): (() => Params) => computed(params, { equal: isSame });

/** Gives the resource another `value`. Angular's `hasValue` and `snapshot` read that too. */
function withValue<Value>(loaded: ResourceRef<Value>, read: () => Value): ResourceRef<Value> {
  const value = recordSignal(() => readValue(read));
  const set = loaded.set.bind(loaded);
  const update = loaded.update.bind(loaded);
  const asReadonly = (): unknown => computed(value, { equal: () => false });
  return Object.assign(loaded, { value: Object.assign(value, { set, update, asReadonly }) });
}

/**
 * An Angular resource of the record that `find` gives. Its `value` fires at each change of the record. It is idle
 * while `params` gives `undefined`.
 */
export function recordResource<Type extends ResourceClass & { find(...args: never[]): Promise<unknown> }>(
  type: Type,
  params: () => NoInfer<ParamsOf<Type['find']>> | undefined,
  options?: RecordResourceOptions,
): ResourceRef<Awaited<ReturnType<Type['find']>> | undefined>;
export function recordResource(
  type: ResourceClass,
  params: () => unknown,
  options: RecordResourceOptions = {},
): ResourceRef<unknown> {
  return inContext(recordResource as () => unknown, options, () => {
    const find = injectEndpoint(type, 'find', options);
    const loaded = resource({
      params: distinct(params),
      loader: async (request) => await find(request.params, { signal: request.abortSignal }),
    });
    return withValue(loaded, loaded.value);
  });
}

function loadPage(collection: unknown, label: string, number: number): Promise<Page<unknown>> {
  if (typeof (collection as Partial<Collection<unknown>>).page === 'function') {
    return (collection as Collection<unknown>).page(number); // Tested above.
  }
  // A plain list has started its call, whose failure nobody would see.
  Promise.resolve(collection).catch(() => undefined);
  throw new DefinitionError(`pageResource needs an endpoint with pages. Give ${label} the option paginate.`);
}

/**
 * An Angular resource of one page of a collection, counted from 1. Its `value` fires at each change of the page's
 * records, and stays while the next page loads. With a store, it loads again after a creation or a deletion.
 */
export function pageResource<Type extends ResourceClass, Name extends PagedEndpoint<Type>>(
  type: Type,
  endpoint: Name,
  params?: () => NoInfer<ParamsOf<Type[Name]>> | undefined,
  page?: () => number,
  options?: RecordResourceOptions,
): ResourceRef<Page<ItemOf<Type[Name]>> | undefined>;
export function pageResource(
  type: ResourceClass,
  endpoint: PropertyKey,
  params: () => unknown = () => ({}),
  page: () => number = () => 1,
  options: RecordResourceOptions = {},
): ResourceRef<Page<unknown> | undefined> {
  return inContext(pageResource as () => unknown, options, () => {
    const list = injectEndpoint(type, endpoint, options);
    const restarts = signal(0);
    const wanted = distinct(() => {
      const filters = params();
      return filters === undefined ? undefined : { filters, number: page(), restarts: restarts() };
    });
    const loaded = resource({
      params: wanted,
      loader: async ({ params: { filters, number }, abortSignal }) =>
        loadPage(list(filters, { signal: abortSignal }), `${type.name}.${String(endpoint)}`, number),
    });
    const fresh = loaded.value;
    const shown = linkedSignal({
      source: () => ({ status: loaded.status(), page: loaded.error() ? undefined : fresh() }),
      computation: (now, previous): Page<unknown> | undefined =>
        now.page ?? (now.status === 'loading' ? previous?.value : undefined),
    });

    function refresh(record: object): void {
      const isListed = (item: unknown): boolean => record instanceof classOf(Object(item) as object);
      if (!(record instanceof type) && !shown()?.items.some(isListed)) return;
      // A page that is on its way may be from before the change, and Angular reloads nothing that is loading.
      if (!loaded.reload()) restarts.update((count) => count + 1);
    }

    const { store } = injectConnection(options.client);
    for (const event of ['created', 'destroyed'] as const) {
      if (store) inject(DestroyRef).onDestroy(store.on(event, (record) => untracked(() => refresh(record))));
    }
    // In the error state `fresh` throws, as the value of any resource does.
    return withValue(loaded, () => shown() ?? fresh());
  });
}
