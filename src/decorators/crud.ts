import type { CallOptions } from '../client/options.js';
import { describe } from '../common/describe.js';
import { DefinitionError } from '../common/errors.js';
import { endpointAt, endpointDeclarations, type Endpoint } from '../endpoint/endpoint.js';
import type { Action } from '../endpoint/method-types.js';
import type { ResourceOptions, Unwrap, Verb } from '../endpoint/options.js';
import type { Attributes } from '../model/attribute-types.js';
import { Model } from '../model/model.js';
import { idNamesOf } from '../model/options.js';
import type { Collection } from '../pagination/collection.js';
import { linkHeader } from '../pagination/link-header.js';
import type { Paginator } from '../pagination/paginator.js';
import { installMethods } from './install.js';

export interface CrudOptions {
  /** The path of one record. Default: the collection's, followed by `/:id`. */
  item?: string | undefined;
  /** The verb of `save`. Default: `'PATCH'`. */
  update?: 'PATCH' | 'PUT' | undefined;
  /** How `all` finds its next page. Default: the resource's `paginate`, or else `linkHeader()`. */
  paginate?: Paginator | undefined;
  /** Where the response of `all` holds its list. Default: the resource's `unwrap`. */
  unwrap?: Unwrap | undefined;
}

/** The endpoints that `Crud` gives a record. */
export interface CrudActions {
  /** POSTs the record to the collection. */
  create: Action;
  /** Sends the record's changes, or creates it if it is new. */
  save: Action;
  /** Fetches the record again, and discards the edits made so far. */
  reload: Action;
  destroy: Action;
}

/** The arguments of `all`, whose parameters are required where the path has a parent. */
export type CrudListArgs<Params> = object extends Params
  ? [params?: Params, options?: CallOptions]
  : [params: Params, options?: CallOptions];

/** The parameters of `find`. */
export type CrudFindParams<Params> = Params & { id: string | number | bigint };

/** What `Crud` returns. */
export interface CrudClass<Self, Params> extends Pick<typeof Model, 'using' | 'fromWire'> {
  new (attributes?: Attributes<Self>): Model<Self> & CrudActions;
  // The compiler ignores the type parameters of overloads as it checks an override, so a class may redeclare `find` with any others.
  /* eslint-disable @typescript-eslint/unified-signatures */
  /** Fetches one record. */
  find<Own extends CrudFindParams<Params> = CrudFindParams<Params>>(params: NoInfer<Own>): Promise<Self>;
  /** Fetches one record. */
  find<Own extends CrudFindParams<Params> = CrudFindParams<Params>>(
    params: NoInfer<Own>,
    options?: CallOptions,
  ): Promise<Self>;
  /* eslint-enable @typescript-eslint/unified-signatures */
  /** A lazy collection of the records. Parameters that are not in the path go in the query. */
  all(...args: CrudListArgs<Params>): Collection<Self>;
}

/** `/fabrics/:id`, before the collection's trailing slash, suffix or query. */
function itemPath(collection: string, ids: readonly string[]): string {
  return collection.replace(/(\/|\.[a-z]\w*)?(\?.*)?$/, (end) => ids.map((id) => `/:${id}`).join('') + end);
}

/**
 * A `Model` with `find`, `all`, `create`, `save`, `reload` and `destroy`: `class Fabric extends Crud<Fabric>('/fabrics')`.
 * `Params` types the parents in the path.
 */
export function Crud<Self, Params extends object = object>(
  path: string,
  options: CrudOptions = {},
): CrudClass<Self, Params> {
  const { item, update = 'PATCH', paginate, unwrap } = options;
  if (typeof path !== 'string')
    throw new DefinitionError(
      `Crud needs the collection's path, as in Crud('/fabrics'), not ${describe(path)}.`,
    );
  if (!['PATCH', 'PUT'].includes(update))
    throw new DefinitionError(`Crud has the update ${describe(update)}. Use one of: PATCH, PUT.`);

  if (!item && /[:{]id\b/.test(path))
    throw new DefinitionError(
      `Crud takes the collection's path, but ${path} has an id. Name a parent otherwise, as in :shopId.`,
    );

  function onItem(name: string, verb: Verb, isStatic = false): Endpoint {
    const forResource = (resource: ResourceOptions): Endpoint => {
      const ids = idNamesOf(resource);
      // `find` takes `id`, whatever the identifying attribute is called.
      return endpointAt(
        { name, isStatic, verb, options: {} },
        item ?? itemPath(path, isStatic && ids.length === 1 ? ['id'] : ids),
      );
    };
    return { ...forResource({}), forResource };
  }
  const list = (resource: ResourceOptions): Endpoint =>
    endpointAt(
      {
        name: 'all',
        isStatic: true,
        verb: 'GET',
        options: { paginate: paginate ?? resource.paginate ?? linkHeader(), unwrap },
      },
      path,
    );

  class Base extends Model {}
  const statics = [onItem('find', 'GET', true), { ...list({}), forResource: list }];
  const create = endpointAt({ name: 'create', isStatic: false, verb: 'POST', options: {} }, path);
  const members = [create, onItem('save', update), onItem('reload', 'GET'), onItem('destroy', 'DELETE')];
  for (const endpoint of [...statics, ...members]) endpointDeclarations.add(Base, endpoint);
  const byName = (endpoints: Endpoint[]): Map<string, Endpoint> =>
    new Map(endpoints.map((each) => [each.name, each]));
  installMethods(Base, { statics: byName(statics), members: byName(members) });
  return Base as unknown as CrudClass<Self, Params>; // The compiler doesn't see the methods being installed.
}
